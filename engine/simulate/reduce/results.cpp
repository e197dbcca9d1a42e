#include "engine/simulate/reduce/results.hpp"

#include <cmath>
#include <numbers>

#include "mann/simd/threads.hpp"

namespace spinwind {
namespace {

using Cases = std::vector<std::vector<DeviationMoments>>;

Cases merge_cases(const Plan& plan, const JobStore& store) {
    Cases cases;
    for (std::size_t speed = 0; speed < plan.scenario().wind_speeds.size(); ++speed)
        cases.push_back(plan.periods().merge({store, plan.first_job(plan.periods(), speed)}));
    return cases;
}

void add_analytic_budgets(const Scenario& scenario, Results& results) {
    const auto& [constants, geometry, response, tunnel] = scenario.instrument;
    const Condition& reference = scenario.budget.reference;
    const double half_width = std::numbers::sqrt3 * scenario.budget.input("longitudinal").u;
    const AnalyticInputs analytic{constants, geometry.path_angle, tunnel, scenario.budget.input("k_alpha").u,
                                  mounting_uncertainty(three_point_path_speed(geometry, half_width),
                                                       three_point_path_speed(geometry, -half_width))};
    const WindVector wind =
        Rotation(reference.yaw).sideways(Rotation(reference.inclination).upwards({1, 0, 0}));
    const WindVector at_shaft = Rotation(constants.tilt).upwards(wind);
    results.inflow_angle = std::atan2(std::hypot(at_shaft.y, at_shaft.z), at_shaft.x);
    for (const double speed : scenario.wind_speeds)
        results.analytic.push_back(analytic_budget(analytic, speed, results.inflow_angle));
}

MonteCarloResult monte_carlo_at(const Plan& plan, const JobStore& store, std::size_t speed,
                                const Results& results) {
    const TrialJobs& trials = *plan.trials();
    const MonteCarlo& settings = trials.settings();
    const double wind_speed = plan.scenario().wind_speeds[speed];
    const double index = results.classes[plan.scenario().budget.operating_class].index;
    const FinishedJobs jobs{store, plan.first_job(trials, speed)};
    const auto [batches, spread] = trials.stop(jobs, wind_speed, index);
    MonteCarloResult result{
        summarise(trials.errors(jobs, {0, batches}, wind_speed, index), settings.coverage), {}, spread, {}};
    result.validation = validate_budget(results.budgets[0][speed].combined, result.summary, settings.coverage,
                                        settings.digits);
    if (const auto* rows = plan.sensitivity())
        result.sensitivity = rows->indices({store, plan.first_job(*rows, speed)}, wind_speed, index);
    return result;
}

}  // namespace

std::vector<JobIndex> missing_jobs(const Plan& plan, const JobStore& store) {
    const Scenario& scenario = plan.scenario();
    const std::size_t speeds = scenario.wind_speeds.size();
    std::vector<JobIndex> missing;
    const auto want = [&](JobIndex first, std::size_t count) {
        for (JobIndex job = first; job < first + count; ++job) {
            if (!store.contains(job)) missing.push_back(job);
        }
    };
    const TrialJobs* trials = plan.trials();
    want(0, trials != nullptr ? plan.first_job(*trials, 0) : plan.job_count());
    if (trials == nullptr) return missing;

    std::vector<std::size_t> batches(speeds, trials->first_batches());
    if (missing.empty() && trials->settings().tolerance) {
        const double index =
            classify(scenario, scenario.budget.operating_class, plan.periods(), merge_cases(plan, store))
                .index;
        mann::parallel_for(speeds, [&](std::size_t speed) {
            batches[speed] =
                trials->stop({store, plan.first_job(*trials, speed)}, scenario.wind_speeds[speed], index)
                    .batches;
        });
    }
    for (std::size_t speed = 0; speed < speeds; ++speed)
        want(plan.first_job(*trials, speed), batches[speed] * trials->jobs_per_batch());
    return missing;
}

Results reduce(const Plan& plan, const JobStore& store) {
    const Scenario& scenario = plan.scenario();
    const Cases cases = merge_cases(plan, store);
    Results results{};
    for (std::size_t i = 0; i < scenario.classes.size(); ++i)
        results.classes.push_back(classify(scenario, i, plan.periods(), cases));
    const ClassResult& budget_class = results.classes[scenario.budget.operating_class];
    for (const auto quantity : {Quantity::speed, Quantity::yaw, Quantity::inclination}) {
        for (std::size_t speed = 0; speed < cases.size(); ++speed) {
            results.budgets[static_cast<std::size_t>(quantity)].push_back(
                make_budget(scenario, quantity, speed, cases[speed], budget_class));
        }
    }
    add_analytic_budgets(scenario, results);
    const auto model = model_spectra(scenario.turbulence);
    for (std::size_t speed = 0; speed < cases.size(); ++speed) {
        results.spectra.push_back(plan.spectra().beside_model(store.at(plan.first_job(plan.spectra(), speed)),
                                                              model, scenario.wind_speeds[speed]));
    }
    results.monte_carlo.resize(plan.trials() != nullptr ? cases.size() : 0);
    mann::parallel_for(results.monte_carlo.size(), [&](std::size_t speed) {
        results.monte_carlo[speed] = monte_carlo_at(plan, store, speed, results);
    });
    return results;
}

}  // namespace spinwind
