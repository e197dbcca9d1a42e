#include "engine/simulate/reduce/results.hpp"

#include <cmath>
#include <numbers>

#include "engine/simulate/surface/surface_trials.hpp"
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

MonteCarloResult of_periods(const Plan& plan, const JobStore& store, std::size_t speed,
                            const LateTerms& late) {
    const TrialJobs& trials = *plan.trials();
    const double wind_speed = plan.scenario().wind_speeds[speed];
    const FinishedJobs jobs{store, plan.first_job(trials, speed)};
    const auto [batches, spread] = trials.stop(jobs, wind_speed, late);
    MonteCarloResult result{};
    result.summary =
        summarise(trials.errors(jobs, {0, batches}, wind_speed, late).runs, trials.settings().coverage);
    result.spread = spread;
    result.periods = result.summary.trials;
    if (const auto* rows = plan.sensitivity())
        result.sensitivity = rows->indices({store, plan.first_job(*rows, speed)}, wind_speed, late);
    return result;
}

/// That of the jobs if this CPU has it, so that `--kernel` holds for a merge too. Otherwise the fastest.
std::int64_t instruction_set_of(const Work& work) {
    const auto targets = vector_targets();
    const auto used = std::ranges::find_if(
        targets, [&work](const KernelTarget& target) { return work.kernel_targets.contains(target.name); });
    return (used != targets.end() ? *used : targets.front()).instruction_set;
}

/// More trials do not lessen the error of the fit. The ends' factor is from comparisons with whole periods.
void add_fit_errors(const SurfaceSearch& search, TrialStatistics& errors) {
    errors.mean = std::hypot(errors.mean, search.mean_error);
    errors.u = std::hypot(errors.u, search.u_error);
    for (double* end : {&errors.low, &errors.high, &errors.shortest_low, &errors.shortest_high})
        *end = std::hypot(*end, 4 * search.u_error);
}

MonteCarloResult of_surface(const Plan& plan, const SurfaceTrials& trials) {
    const auto [errors, spread] = trials.draw();
    MonteCarloResult result{};
    result.summary = summarise(errors.runs, plan.trials()->settings().coverage);
    result.spread = spread;
    if (plan.sensitivity() != nullptr) result.sensitivity = trials.sensitivity();
    return result;
}

MonteCarloResult monte_carlo_at(const Plan& plan, const Work& work, std::size_t speed, const Results& results,
                                const LateTerms& late) {
    const MonteCarlo& settings = plan.trials()->settings();
    const double wind_speed = plan.scenario().wind_speeds[speed];
    const SurfaceSearch* search = plan.design() != nullptr ? &work.searches.at(speed) : nullptr;
    MonteCarloResult result = search != nullptr && search->surface
                                  ? of_surface(plan, SurfaceTrials(plan, *search->surface, wind_speed, late,
                                                                   instruction_set_of(work)))
                                  : of_periods(plan, work.store, speed, late);
    if (search != nullptr && search->surface) add_fit_errors(*search, result.summary.error);
    result.validation = validate_budget(results.budgets[0][speed].combined, result.summary, settings.coverage,
                                        settings.digits);
    result.search = search;
    if (search != nullptr)
        result.periods += plan.design()->periods_of(plan.design()->stages()[search->stage]);
    return result;
}

std::vector<LateTerms> late_terms_with(double class_index, const Plan& plan, const JobStore& store) {
    const DefaultConstantsJobs* jobs = plan.default_constants();
    return gather(indices(plan.scenario().wind_speeds.size()), [&](std::size_t speed) {
        return LateTerms{class_index,
                         jobs != nullptr ? jobs->means({store, plan.first_job(*jobs, speed)}).front() : 0};
    });
}

}  // namespace

std::vector<LateTerms> late_terms(const Plan& plan, const JobStore& store) {
    const Scenario& scenario = plan.scenario();
    const ClassResult budget_class =
        classify(scenario, scenario.budget.operating_class, plan.periods(), merge_cases(plan, store));
    return late_terms_with(budget_class.index, plan, store);
}

Results reduce(const Plan& plan, const Work& work, const ModelSpectra& model) {
    const JobStore& store = work.store;
    const Scenario& scenario = plan.scenario();
    const Cases cases = merge_cases(plan, store);
    Results results{};
    for (std::size_t i = 0; i < scenario.classes.size(); ++i)
        results.classes.push_back(classify(scenario, i, plan.periods(), cases));
    const ClassResult& budget_class = results.classes[scenario.budget.operating_class];
    const auto late = late_terms_with(budget_class.index, plan, store);
    for (const auto quantity : {Quantity::speed, Quantity::yaw, Quantity::inclination}) {
        for (std::size_t speed = 0; speed < cases.size(); ++speed) {
            results.budgets[static_cast<std::size_t>(quantity)].push_back(
                make_budget(scenario, quantity, speed, cases[speed], budget_class, late[speed]));
        }
    }
    add_analytic_budgets(scenario, results);
    for (std::size_t speed = 0; speed < cases.size(); ++speed) {
        results.spectra.push_back(plan.spectra().beside_model(store.at(plan.first_job(plan.spectra(), speed)),
                                                              model, scenario.wind_speeds[speed]));
    }
    results.monte_carlo.resize(plan.trials() != nullptr ? cases.size() : 0);
    // A surface's trials are only in memory while they are summarised, so its wind speeds take turns.
    const std::size_t in_one_task = plan.design() != nullptr ? cases.size() : 1;
    mann::parallel_ranges(results.monte_carlo.size(), in_one_task, [&](std::size_t first, std::size_t end) {
        for (std::size_t speed = first; speed < end; ++speed)
            results.monte_carlo[speed] = monte_carlo_at(plan, work, speed, results, late[speed]);
    });
    return results;
}

}  // namespace spinwind
