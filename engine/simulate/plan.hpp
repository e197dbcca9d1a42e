#pragma once

#include <optional>
#include <stop_token>

#include "engine/simulate/period_jobs.hpp"

namespace spinwind {

/// All jobs of a scenario under one run of indices. The scenario must outlive it.
class Plan {
public:
    explicit Plan(const Scenario& scenario);

    [[nodiscard]] const Scenario& scenario() const { return *scenario_; }
    [[nodiscard]] const PeriodJobs& periods() const { return periods_; }

    [[nodiscard]] std::size_t job_count() const { return periods_.count(); }
    [[nodiscard]] double total_periods() const { return periods_.total_periods(); }
    [[nodiscard]] std::size_t speed_of(JobIndex job) const { return periods_.speed_of(job); }
    [[nodiscard]] std::size_t periods_of(JobIndex job) const { return periods_.periods(job); }

    /// An upper estimate for the process that reduces and writes the results.
    [[nodiscard]] double memory_bytes(int threads) const;

    [[nodiscard]] std::optional<JobValues> run(JobIndex job, const SpeedContext& context,
                                               const std::stop_token& stop) const {
        return periods_.run(job, context, stop);
    }

private:
    const Scenario* scenario_;
    PeriodJobs periods_;
};

}  // namespace spinwind
