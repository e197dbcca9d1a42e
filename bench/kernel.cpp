#include <benchmark/benchmark.h>

#include "bench/benchmarks.hpp"
#include "engine/io/yaml/yaml_tree.hpp"
#include "engine/simulate/jobs/trial_jobs.hpp"

namespace spinwind::bench {
namespace {

constexpr double wind_speed = 8;

Study reference_study() {
    Monitor silent;
    return load_study(read_settings(SPINWIND_SOURCE_DIR "/scenarios/reference.yaml"), silent);
}

void report_samples(benchmark::State& state, std::size_t per_iteration) {
    using benchmark::Counter;
    state.counters["per_sample"] =
        Counter(static_cast<double>(per_iteration), Counter::kIsIterationInvariantRate | Counter::kInvert);
}

/// Every input of every sensor at one standard uncertainty.
InstrumentErrors all_errors(const Scenario& scenario) {
    InstrumentErrors errors;
    for (const BudgetInput& input : scenario.budget.inputs) {
        if (!input.kind.is_simulated()) continue;
        for (std::size_t sensor = 0; sensor < 3; ++sensor) {
            input.kind.set(errors, sensor, (sensor == 1 ? -1 : 1) * input.u);
        }
    }
    return errors;
}

/// Periods across the conditions of class B, with all three deviations.
void periods(benchmark::State& state, const KernelTarget& target, bool with_errors, bool with_table) {
    Study study = reference_study();
    auto& scenario = study.scenario;
    if (with_table) {
        Curve table;
        for (int angle = -70; angle <= 70; angle += 5) {
            table.x.push_back(radians(angle));
            table.y.push_back(scenario.instrument.response.gain(radians(angle)) - 1);
        }
        scenario.instrument.response.measured = table;
    }
    const SpeedContext context(study, wind_speed, target);
    const Fluctuations wind = context.realisations(0);
    const InstrumentErrors errors = all_errors(scenario);
    const ClassRanges ranges = standard_class("B").ranges;
    std::size_t level = 0;
    while (state.KeepRunning()) {
        level = (level + 37) % scenario.levels.count();  // a stride that soon samples all of the class
        const Condition condition = ranges.at(wind_speed, scenario.levels.fractions(level));
        benchmark::DoNotOptimize(with_errors ? context.model.deviation(wind, condition, errors)
                                             : context.model.deviation(wind, condition));
    }
    report_samples(state, scenario.sampling.samples);
}

/// Whole jobs of trials, with their draws, over all 64 realisations.
void trials(benchmark::State& state, const KernelTarget& target) {
    const Study study = reference_study();
    MonteCarlo settings;
    settings.trials = 1'000'000;
    const TrialJobs jobs(study.scenario, settings);
    const SpeedContext context(study, wind_speed, target);
    benchmark::DoNotOptimize(jobs.run(0, context, {}));
    for (std::size_t job = 1; state.KeepRunning(); ++job)
        benchmark::DoNotOptimize(jobs.run(job % 400, context, {}));
    report_samples(state, jobs.periods(0) * study.scenario.sampling.samples);
}

void turbulence(benchmark::State& state) {
    const Study study = reference_study();
    const Realisations realisations = study.wind.at(wind_speed);
    for (std::size_t index = 0; state.KeepRunning(); ++index) benchmark::DoNotOptimize(realisations(index));
    report_samples(state, study.scenario.sampling.samples);
}

}  // namespace

// NOLINTBEGIN(clang-analyzer-cplusplus.NewDeleteLeaks): the library owns what is registered
void register_kernel() {
    auto targets = vector_targets();
    targets.push_back(find_target("scalar"));
    for (const auto& target : targets) {
        benchmark::RegisterBenchmark(("classification/" + target.name).c_str(), periods, target, false,
                                     false);
        benchmark::RegisterBenchmark(("all_errors/" + target.name).c_str(), periods, target, true, false);
        benchmark::RegisterBenchmark(("measured_table/" + target.name).c_str(), periods, target, false, true);
        if (target.function != nullptr)
            benchmark::RegisterBenchmark(("trial/" + target.name).c_str(), trials, target);
    }
    benchmark::RegisterBenchmark("turbulence", turbulence);
}
// NOLINTEND(clang-analyzer-cplusplus.NewDeleteLeaks)

}  // namespace spinwind::bench
