#include "engine/simulate/reduce/sweep_reduction.hpp"

#include <fmt/format.h>

#include "engine/core/work.hpp"
#include "engine/laboratory/stored_details.hpp"
#include "engine/simulate/reduce/tables.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind {

SweepReduction::SweepReduction(const SweepPlan& plan, Monitor& monitor, Taker take)
    : plan_(&plan),
      monitor_(&monitor),
      take_(std::move(take)),
      summaries_(plan.variants()),
      warnings_(plan.variants()) {}

void SweepReduction::add(const Batch& batch) {
    if (plan_->sweep().is_plain()) {
        plain_ = simulation_dataset(*plan_, 0, batch.of(0), *monitor_);
        return;
    }
    mann::parallel_for(batch.variants.count,
                       [&](std::size_t i) { add_variant(batch.variants.first + i, batch.works[i]); });
}

void SweepReduction::add_variant(std::size_t variant, const Work& work) {
    const Sweep& sweep = plan_->sweep();
    const Variant& own = sweep.variants[variant];
    Monitor silent;  // only the thread that started the work may pass warnings on
    WarningKeeper keeper(silent);
    Dataset results = simulation_dataset(*plan_, variant, work, keeper);
    warnings_[variant] = keeper.warnings();
    auto warnings = own.warnings;
    warnings.insert(warnings.end(), keeper.warnings().begin(), keeper.warnings().end());
    add_warnings(warnings, results);
    results.attributes["name"] =
        fmt::format("{}, variant {}: {}", own.study.scenario.name, variant + 1, own.name);
    results.attributes["variant"] = static_cast<std::int64_t>(variant + 1);
    results.attributes["sweep"] = sweep.provenance.fingerprint;
    summaries_[variant] = summary_of_variant(results);
    take_(variant, std::move(results));
}

Dataset SweepReduction::finish() {
    const Sweep& sweep = plan_->sweep();
    pass_on_warnings(warnings_, *monitor_);
    Dataset results = sweep.is_plain() ? std::move(plain_) : sweep_dataset(sweep, summaries_);
    Monitor silent;  // a simulation has no period and no turbines, so its details give no warning
    laboratory::store_details(sweep.report, results, silent);
    return results;
}

}  // namespace spinwind
