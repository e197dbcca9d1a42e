#pragma once

#include "engine/core/work.hpp"
#include "engine/run/result_writer.hpp"
#include "engine/simulate/reduce/sweep_reduction.hpp"

namespace spinwind {

/// Takes a run's finished batches to its folder, for `simulate` and `merge`.
class SimulationWriter {
public:
    /// All three must outlive it. `keeper` has the warnings that belong into the results. Throws InputError
    /// if something is in the way of a variant's files.
    SimulationWriter(const SweepPlan& plan, const OutputFolder& folder, WarningKeeper& keeper);

    void add(const Batch& batch) { reduction_.add(batch); }

    /// Returns the results, without those of the variants.
    [[nodiscard]] Dataset publish();

private:
    WarningKeeper* keeper_;
    ResultWriter writer_;
    SweepReduction reduction_;
};

}  // namespace spinwind
