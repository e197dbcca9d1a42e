#include "engine/simulate/jobs/estimate.hpp"

#include "engine/core/progress.hpp"

namespace spinwind {
namespace {

template <class Step>
double seconds_each(Step step) {
    constexpr double enough = 0.04;
    const Stopwatch clock;
    std::size_t steps = 0;
    do {
        step(steps++);
    } while (clock.seconds() < enough);
    return clock.seconds() / static_cast<double>(steps);
}

}  // namespace

double estimate_core_seconds(const Study& study, const Plan& plan, const KernelTarget& target) {
    const Scenario& scenario = study.scenario;
    const double wind_speed = scenario.wind_speeds[scenario.wind_speeds.size() / 2];
    const SpeedContext context(study, wind_speed, target);
    Fluctuations wind;
    const double realisation = seconds_each([&](std::size_t /*step*/) { wind = context.realisations(0); });
    const double period = seconds_each([&](std::size_t step) {
        const auto fractions = scenario.levels.fractions(37 * step % scenario.levels.count());
        const auto& ranges = scenario.classes[step % scenario.classes.size()].ranges;
        static_cast<void>(context.model.deviation(wind, ranges.at(wind_speed, fractions)));
    });
    const double periods = plan.total_periods(plan.periods());
    const auto winds = static_cast<double>(scenario.wind_speeds.size() * plan.periods().winds_per_speed());
    const double classes = period * periods + realisation * winds;
    if (plan.trials() == nullptr) return classes;

    const double trial = seconds_each([&](std::size_t /*step*/) {
        static_cast<void>(context.model.speed_deviation(wind, scenario.budget.reference, {}));
    });
    const double remade =
        1 - static_cast<double>(context.kept_realisations()) / static_cast<double>(scenario.realisations);
    return classes + (trial + remade * (realisation + trial)) * (plan.total_periods() - periods);
}

}  // namespace spinwind
