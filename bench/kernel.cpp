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

/// A simulated table of the formula from −70° to 70°, with noise of 0.05 %. An uneven one is finer near 0°.
Curve response_table(const LateralResponse& formula, int step, bool uneven) {
    const RandomStream noise{1, Purpose::emulation, 0};
    Curve table;
    for (int angle = -70; angle <= 70; angle += uneven && angle >= -10 && angle < 10 ? 2 : step) {
        const double error = 5e-4 * Distribution{}.quantile(unit_interval(noise.words(table.x.size())[0]));
        table.x.push_back(radians(angle));
        table.y.push_back(formula.gain(radians(angle)) - 1 + error);
    }
    return table;
}

/// All conditions of classes A and B, with all three deviations. A `step` of 0 keeps the formula.
void classification(benchmark::State& state, const KernelTarget& target, int step, bool uneven) {
    Study study = reference_study();
    auto& scenario = study.scenario;
    auto& response = scenario.instrument.response;
    if (step > 0) response.measured = response_table(response, step, uneven);
    const SpeedContext context(study, wind_speed, target);
    const Fluctuations wind = context.realisations(0);
    std::vector<Condition> conditions;
    for (const auto& [name, ranges] : scenario.classes) {
        for (std::size_t level = 0; level < scenario.levels.count(); ++level)
            conditions.push_back(ranges.at(wind_speed, scenario.levels.fractions(level)));
    }
    while (state.KeepRunning()) benchmark::DoNotOptimize(context.model.deviations(wind, conditions));
    report_samples(state, conditions.size() * scenario.sampling.samples);
}

/// The reference condition with every error, and all three deviations.
void budget(benchmark::State& state, const KernelTarget& target) {
    const Study study = reference_study();
    const SpeedContext context(study, wind_speed, target);
    const Fluctuations wind = context.realisations(0);
    const InstrumentErrors errors = all_errors(study.scenario);
    while (state.KeepRunning())
        benchmark::DoNotOptimize(context.model.deviation(wind, study.scenario.budget.reference, errors));
    report_samples(state, study.scenario.sampling.samples);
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
        const auto add_classification = [&target](const std::string& name, int step, bool uneven) {
            benchmark::RegisterBenchmark((name + "/" + target.name).c_str(), classification, target, step,
                                         uneven);
        };
        add_classification("formula", 0, false);
        add_classification("table_5_deg", 5, false);
        add_classification("table_uneven", 5, true);
        add_classification("table_2_deg", 2, false);
        add_classification("table_1_deg", 1, false);
        benchmark::RegisterBenchmark(("all_errors/" + target.name).c_str(), budget, target);
        if (target.function != nullptr)
            benchmark::RegisterBenchmark(("trial/" + target.name).c_str(), trials, target);
    }
    benchmark::RegisterBenchmark("turbulence", turbulence);
}
// NOLINTEND(clang-analyzer-cplusplus.NewDeleteLeaks)

}  // namespace spinwind::bench
