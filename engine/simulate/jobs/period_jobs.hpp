#pragma once

#include <array>
#include <optional>
#include <stop_token>
#include <vector>

#include "engine/core/statistics.hpp"
#include "engine/simulate/jobs/job.hpp"
#include "engine/simulate/model/speed_context.hpp"

namespace spinwind {

/// Over the realisations, for speed, yaw and inclination.
using DeviationMoments = std::array<Moments, 3>;

/// The jobs of the classes and the one-at-a-time budget. At each wind speed there is one list of cases: the
/// reference condition, the simulated terms, and each class's conditions. A job runs a slice of the cases
/// through a slice of the realisations.
class PeriodJobs final : public JobKind {
public:
    explicit PeriodJobs(const Scenario& scenario);

    [[nodiscard]] std::size_t per_speed() const override { return realisations_.slices() * cases_.slices(); }
    [[nodiscard]] std::size_t periods(std::size_t job) const override;
    [[nodiscard]] std::size_t values(std::size_t job) const override;
    [[nodiscard]] std::optional<JobValues> run(std::size_t job, const SpeedContext& context,
                                               const std::stop_token& stop) const override;

    /// How often the jobs at one wind speed make a realisation.
    [[nodiscard]] std::size_t winds_per_speed() const { return realisations_.total * cases_.slices(); }

    /// Each case at one wind speed, merged in the order of the jobs.
    [[nodiscard]] std::vector<DeviationMoments> merge(const FinishedJobs& jobs) const;

    /// A term's case holds its deviation less that of the reference.
    [[nodiscard]] static std::size_t case_of_term(std::size_t term) { return 1 + term; }
    [[nodiscard]] std::size_t case_of_condition(std::size_t operating_class, std::size_t condition) const;

private:
    [[nodiscard]] Slice cases_of(std::size_t job) const { return cases_.slice(job % cases_.slices()); }
    [[nodiscard]] Slice realisations_of(std::size_t job) const {
        return realisations_.slice(job / cases_.slices());
    }
    [[nodiscard]] Condition condition_of(std::size_t index, double wind_speed) const;
    [[nodiscard]] Deviation run_budget_case(std::size_t index, const SpeedContext& context,
                                            const Fluctuations& wind, Deviation& reference) const;

    /// The reference and the simulated terms.
    [[nodiscard]] std::size_t budget_cases() const { return 1 + terms_.size(); }

    const Scenario* scenario_;
    std::vector<SimulatedTerm> terms_;
    std::vector<ClassRanges> distinct_ranges_;  ///< C shares the cases of A, and D those of B.
    Slicing realisations_, cases_;
};

}  // namespace spinwind
