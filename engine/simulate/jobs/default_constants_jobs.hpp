#pragma once

#include "engine/simulate/jobs/mean_jobs.hpp"

namespace spinwind {

/// The error from measuring with the box's default constants, and converting each period's three means to the
/// calibrated ones (Pedersen and Gómez Arranz 2018, section 7.1). The algorithm is not linear, so that speed
/// differs from the one that a calibrated box gives. The one mean is this difference.
class DefaultConstantsJobs final : public MeanJobs {
public:
    DefaultConstantsJobs(const Scenario& scenario, const SpinnerConstants& in_box);

    [[nodiscard]] std::optional<JobValues> run(std::size_t job, const SpeedContext& context,
                                               const std::stop_token& stop) const override;

private:
    const Scenario* scenario_;
    SpinnerConstants in_box_;
};

}  // namespace spinwind
