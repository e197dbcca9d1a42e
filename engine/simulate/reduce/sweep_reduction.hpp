#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "engine/simulate/jobs/sweep_plan.hpp"
#include "engine/simulate/reduce/sweep_table.hpp"

namespace spinwind {

/// Reduces a run batch by batch. It keeps only a summary of each variant.
class SweepReduction {
public:
    /// Gets a variant's place and its whole results. Several threads call it at once.
    using Taker = std::function<void(std::size_t variant, Dataset results)>;

    /// The plan and the monitor must outlive it. `take` is not called for a plain scenario.
    SweepReduction(const SweepPlan& plan, Monitor& monitor, Taker take);

    /// No job of the batch may be missing.
    void add(const Batch& batch);

    /// After all batches: the results of the sweep without its parts, or those of the plain scenario.
    [[nodiscard]] Dataset finish();

private:
    void add_variant(std::size_t variant, const Work& work);

    const SweepPlan* plan_;
    Monitor* monitor_;
    Taker take_;
    Dataset plain_;
    std::vector<VariantSummary> summaries_;
    std::vector<std::vector<std::string>> warnings_;  ///< Of each variant's reduction.
};

}  // namespace spinwind
