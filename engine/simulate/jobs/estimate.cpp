#include "engine/simulate/jobs/estimate.hpp"

#include <algorithm>

#include "engine/core/stopwatch.hpp"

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

double estimate_core_seconds(const Study& study, const Plan& plan, const KernelTarget& target) {
    const Scenario& scenario = study.scenario;
    const double wind_speed = scenario.wind_speeds[scenario.wind_speeds.size() / 2];
    const SpeedContext context(study, wind_speed, target);
    const Stopwatch clock;
    const PeriodModel made_again(scenario.operation_at(wind_speed), target);
    // Each wind speed needs a model for its periods, and another for its spectra.
    const double models = 2 * clock.seconds() * static_cast<double>(scenario.wind_speeds.size());
    Fluctuations wind;
    const double realisation = seconds_each([&](std::size_t /*step*/) { wind = context.realisations(0); });
    const Levels& levels = scenario.levels;
    std::vector<Condition> conditions(std::min<std::size_t>(levels.yaw, 5));  // those that share their work
    const double neighbours = seconds_each([&](std::size_t step) {
        const auto& ranges = scenario.classes[step % scenario.classes.size()].ranges;
        const std::size_t first = 37 * step * levels.yaw % levels.count();
        for (std::size_t i = 0; i < conditions.size(); ++i)
            conditions[i] = ranges.at(wind_speed, levels.fractions(first + i));
        static_cast<void>(context.model.deviations(wind, conditions));
    });
    const double period = neighbours / static_cast<double>(conditions.size());
    const double periods = plan.expected_size(plan.periods()).periods;
    const auto winds = static_cast<double>(scenario.wind_speeds.size() * plan.periods().winds_per_speed());
    const double classes = models + period * periods + realisation * winds;
    const double other_periods = plan.expected_size().periods - periods;
    if (other_periods == 0) return classes;

    InstrumentErrors errors;  // the kernel skips those that are zero
    errors.sensors[0].tunnel = errors.sensors[0].direction = errors.sensors[0].lateral = 0.01;
    const double trial = seconds_each([&](std::size_t /*step*/) {
        static_cast<void>(context.model.speed_deviation(wind, scenario.budget.reference, errors));
    });
    const double remade =
        1 - static_cast<double>(context.kept_realisations()) / static_cast<double>(scenario.realisations);
    const double simulated = (trial + remade * (realisation + trial)) * other_periods;
    if (plan.design() == nullptr) return classes + simulated;
    // As measured, a trial on the surface costs about as much as 25 samples of a period.
    const double drawn = 25 * trial / static_cast<double>(scenario.sampling.samples);
    return classes + simulated +
           drawn * static_cast<double>(scenario.wind_speeds.size() * plan.trials()->settings().trials);
}

double samples_of(const Plan& plan) {
    return plan.expected_size().periods * static_cast<double>(plan.scenario().sampling.samples);
}

/// As measured for the shipped scenarios.
double bytes_of_result_files(const Scenario& scenario) {
    const std::size_t rows = scenario.wind_speeds.size() * scenario.classes.size() * scenario.levels.count();
    return 160e3 + 170 * static_cast<double>(rows);
}

/// From a few of the variants.
double seconds_for_each_sample(const SweepPlan& plan, const KernelTarget& target) {
    const std::size_t measured = std::min<std::size_t>(plan.variants(), 7);
    double seconds = 0;
    double samples = 0;
    for (std::size_t i = 0; i < measured; ++i) {
        const std::size_t variant = i * (plan.variants() - 1) / std::max<std::size_t>(measured - 1, 1);
        seconds += estimate_core_seconds(plan.sweep().variants[variant].study, plan.of(variant), target);
        samples += samples_of(plan.of(variant));
    }
    return seconds / samples;
}

void add_scenario_counts(const Scenario& scenario, Dataset& dataset) {
    const auto add_count = [&dataset](const char* name, const char* description, std::size_t count) {
        dataset.add_number(name, "1", description, static_cast<double>(count));
    };
    add_count("wind_speeds", "wind speeds", scenario.wind_speeds.size());
    add_count("classes", "classes", scenario.classes.size());
    add_count("conditions", "conditions of each class", scenario.levels.count());
    add_count("realisations", "realisations at each wind speed", scenario.realisations);
    add_count("period_samples", "samples in a period", scenario.sampling.samples);
    if (scenario.monte_carlo) add_count("trials", "trials at each wind speed", scenario.monte_carlo->trials);
}

}  // namespace

Dataset estimate_work(const SweepPlan& plan, const KernelTarget& target, int threads) {
    const Sweep& sweep = plan.sweep();
    Dataset dataset = Dataset::of_results("estimate", sweep.name, sweep.provenance.files);
    if (sweep.is_plain()) {
        add_scenario_counts(plan.of(0).scenario(), dataset);
    } else {
        dataset.add_number("variants", "1", "variants of the sweep", static_cast<double>(plan.variants()));
    }
    double samples = 0;
    double file_bytes = 0;
    bool may_end_early = false;
    bool is_on_surface = false;
    for (std::size_t variant = 0; variant < plan.variants(); ++variant) {
        const Plan& own = plan.of(variant);
        samples += samples_of(own);
        file_bytes += bytes_of_result_files(own.scenario());
        may_end_early |= own.trials() != nullptr && own.trials()->settings().tolerance;
        is_on_surface |= own.design() != nullptr;
    }
    dataset.add_number("may_end_early", "1", "1 if a tolerance may end the trials early",
                       may_end_early ? 1 : 0);
    if (is_on_surface)
        dataset.add_number("on_surface", "1", "1 if the trials are drawn on a response surface", 1);
    const Plan::Size size = plan.expected_size({0, plan.variants()});
    dataset.add_number("jobs", "1", "jobs", size.jobs);
    dataset.add_number("threads", "1", "threads of this process", threads);
    dataset.add_number("samples", "1", "total number of samples", samples);
    dataset.add_number("core_time", "s", "processor time", samples * seconds_for_each_sample(plan, target));
    dataset.add_number("worker_memory", "byte", "memory that each process needs", plan.worker_bytes(threads));
    dataset.add_number("result_memory", "byte", "additional memory that the first process needs",
                       plan.result_bytes(threads));
    dataset.add_number("result_size", "byte", "size of the result files", file_bytes);
    dataset.add_number("checkpoint_size", "byte", "largest size of the checkpoint",
                       sizeof(double) * size.values);
    if (const auto assumed = sweep.assumed(); !assumed.empty())
        dataset.add_axis("assumed_key", "", "key that took an assumed default", assumed);
    return dataset;
}

}  // namespace spinwind
