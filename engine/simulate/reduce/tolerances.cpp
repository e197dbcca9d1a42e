#include "engine/simulate/reduce/tolerances.hpp"

#include <algorithm>
#include <boost/math/tools/roots.hpp>
#include <cmath>

#include "engine/core/gather.hpp"

namespace spinwind {
namespace {

/// An input whose uncertainty is `per_step` times the number that is searched for.
struct ScaledInput {
    std::size_t input;
    double per_step;
};

/// Eq. 54 at the wind speeds of the target, for other sizes of some inputs.
class ToleranceSearch {
public:
    ToleranceSearch(const Plan& plan, const UncertaintyTarget& target, const JobStore& store,
                    std::span<const Budget> budgets)
        : scenario_(&plan.scenario()),
          target_(&target),
          budgets_(budgets),
          terms_(simulated_terms(scenario_->budget.inputs)),
          lines_(budgets.size()) {
        const ToleranceJobs& jobs = *plan.tolerances();
        for (const std::size_t speed : target.speeds)
            lines_[speed] = jobs.lines({store, plan.first_job(jobs, speed)});
    }

    [[nodiscard]] Tolerance tolerance(const std::vector<ScaledInput>& scaled) const {
        const Worst least = worst(scaled, 0);
        const auto found = [&](Tolerance::Verdict verdict, double largest) {
            return Tolerance{verdict, largest, worst(scaled, largest).wind_speed, least.share};
        };
        if (least.share > target_->share)
            return {Tolerance::Verdict::none, no_value, least.wind_speed, least.share};
        if (scaled.empty()) return found(Tolerance::Verdict::unlimited, HUGE_VAL);
        const double end = std::ranges::min(gather(scaled, [this](const ScaledInput& one) {
            return largest_tried(*scenario_, scenario_->budget.inputs[one.input]) / one.per_step;
        }));
        // A term may fall again as its input grows. All smaller sizes must meet the target too, so the first
        // crossing counts.
        constexpr int steps = 100;
        const auto excess = [&](double size) { return worst(scaled, size).share - target_->share; };
        for (int step = 1; step <= steps; ++step) {
            if (excess(end * step / steps) <= 0) continue;
            const auto [low, high] = boost::math::tools::bisect(
                excess, end * (step - 1) / steps, end * step / steps,
                [end](double left, double right) { return right - left < 1e-12 * end; });
            return found(Tolerance::Verdict::limited, low);
        }
        return found(Tolerance::Verdict::unlimited, end);
    }

private:
    struct Worst {
        double share = -1, wind_speed = 0;
    };

    [[nodiscard]] double variance_of(const BudgetInput& input, double u, std::size_t speed) const {
        if (!input.kind.is_simulated())
            return square(input.kind.unit.added(u, scenario_->wind_speeds[speed]));
        std::vector<double> by_sensor;
        for (std::size_t term = 0; term < terms_.size(); ++term) {
            if (terms_[term].input == &input) by_sensor.push_back(lines_[speed][term](u));
        }
        return input_variance(input, std::move(by_sensor));
    }

    [[nodiscard]] Worst worst(const std::vector<ScaledInput>& scaled, double size) const {
        Worst found;
        for (const std::size_t speed : target_->speeds) {
            double variance = square(budgets_[speed].combined);
            for (const auto& [input, per_step] : scaled) {
                variance += variance_of(scenario_->budget.inputs[input], size * per_step, speed) -
                            budgets_[speed].variances[input];
            }
            const double wind_speed = scenario_->wind_speeds[speed];
            const double share = std::sqrt(std::max(variance, 0.0)) / wind_speed;
            if (share > found.share) found = {share, wind_speed};
        }
        return found;
    }

    const Scenario* scenario_;
    const UncertaintyTarget* target_;
    std::span<const Budget> budgets_;
    std::vector<SimulatedTerm> terms_;
    std::vector<std::vector<ToleranceJobs::Line>> lines_;  ///< By wind speed and term.
};

}  // namespace

Tolerances find_tolerances(const Plan& plan, const UncertaintyTarget& target, const JobStore& store,
                           std::span<const Budget> budgets) {
    const ToleranceSearch search(plan, target, store, budgets);
    const auto& inputs = plan.scenario().budget.inputs;
    Tolerances tolerances;
    std::vector<ScaledInput> mounting;
    for (std::size_t i = 0; i < inputs.size(); ++i) {
        tolerances.of_inputs.push_back(inputs[i].is_late ? std::nullopt
                                                         : std::optional(search.tolerance({{i, 1}})));
        if (inputs[i].kind.is_of_mounting && inputs[i].u > 0) mounting.push_back({i, inputs[i].u});
    }
    tolerances.of_mounting = search.tolerance(mounting);
    return tolerances;
}

}  // namespace spinwind
