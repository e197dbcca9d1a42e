#pragma once

#include <cstdint>
#include <vector>

#include "engine/simulate/jobs/plan.hpp"
#include "engine/uncertainty/surface/sampler.hpp"

namespace spinwind {

/// The trials of one wind speed on its surface. They have the points that whole periods would have.
class SurfaceTrials {
public:
    /// `fitted` is of the simulated error alone. The plan must outlive this.
    SurfaceTrials(const Plan& plan, const Surface& fitted, double wind_speed, const LateTerms& late,
                  std::int64_t instruction_set);

    struct Drawn {
        TrialRuns errors;
        double spread;  ///< What an adaptive run reached; NaN for a fixed number of trials.
    };
    [[nodiscard]] Drawn draw() const;

    [[nodiscard]] std::vector<SobolIndices> sensitivity() const;

private:
    [[nodiscard]] TrialRuns draw_batch(std::size_t batch) const;

    const Plan* plan_;
    double wind_speed_;
    SurfaceSampler sampler_;
};

}  // namespace spinwind
