#pragma once

#include <optional>
#include <vector>

#include "engine/core/gather.hpp"
#include "engine/simulate/jobs/trial_model.hpp"
#include "engine/uncertainty/sobol_indices.hpp"

namespace spinwind {

/// The rows from which Sobol indices are estimated. Each input is a group, with all of its sensors; the last
/// group is the operating conditions, with the realisation.
class SensitivityJobs final : public JobKind {
public:
    SensitivityJobs(const Scenario& scenario, const MonteCarlo& settings);

    [[nodiscard]] std::size_t per_speed() const override { return rows_.slices(); }
    [[nodiscard]] std::size_t periods(std::size_t job) const override {
        return rows_.slice(job).count * periods_per_row_;
    }
    [[nodiscard]] std::size_t values(std::size_t job) const override {
        return rows_.slice(job).count * (groups() + 2);
    }
    [[nodiscard]] std::optional<JobValues> run(std::size_t job, const SpeedContext& context,
                                               const std::stop_token& stop) const override;

    [[nodiscard]] std::vector<SobolIndices> indices(const FinishedJobs& jobs, double wind_speed,
                                                    const LateTerms& late) const;

    [[nodiscard]] std::size_t groups() const { return operating_group() + 1; }
    [[nodiscard]] Slice coordinates_of(std::size_t group) const;
    /// Each point holds the coordinates of A and B in turn.
    [[nodiscard]] UnitPoints points(double wind_speed) const;

private:
    [[nodiscard]] std::size_t operating_group() const { return scenario_->budget.inputs.size(); }
    /// Whether taking this group from B needs another period.
    [[nodiscard]] bool moves_the_period(std::size_t group) const;

    const Scenario* scenario_;
    TrialModel model_;
    std::size_t periods_per_row_ = 2;
    Slicing rows_;
};

}  // namespace spinwind
