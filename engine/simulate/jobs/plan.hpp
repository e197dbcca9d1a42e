#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "engine/simulate/jobs/design_jobs.hpp"
#include "engine/simulate/jobs/period_jobs.hpp"
#include "engine/simulate/jobs/sensitivity_jobs.hpp"
#include "engine/simulate/jobs/spectrum_jobs.hpp"
#include "engine/simulate/jobs/trial_jobs.hpp"

namespace spinwind {

/// Shards and checkpoints are tied to this number. Raise it when a job's index, its random numbers or the
/// meaning of its values change for a scenario that an earlier release could run, and keep the earlier plans
/// for their files.
inline constexpr std::uint64_t job_plan_version = 1;

/// All jobs of a scenario under one run of indices: kind by kind, and in each kind wind speed by wind speed.
/// The scenario must outlive it.
class Plan {
public:
    explicit Plan(const Scenario& scenario);

    [[nodiscard]] const Scenario& scenario() const { return *scenario_; }
    [[nodiscard]] const PeriodJobs& periods() const { return periods_; }
    [[nodiscard]] const SpectrumJobs& spectra() const { return spectra_; }
    /// Null if the scenario does not ask for them. With a design, the other two run only where no surface
    /// fits.
    [[nodiscard]] const DesignJobs* design() const { return design_ ? &*design_ : nullptr; }
    [[nodiscard]] const SensitivityJobs* sensitivity() const {
        return sensitivity_ ? &*sensitivity_ : nullptr;
    }
    [[nodiscard]] const TrialJobs* trials() const { return trials_ ? &*trials_ : nullptr; }

    /// The index of a kind's first job at a wind speed.
    [[nodiscard]] JobIndex first_job(const JobKind& kind, std::size_t speed) const;

    [[nodiscard]] std::size_t job_count() const;

    /// Each shard runs all of the design, as it must know where the trials are whole periods.
    [[nodiscard]] bool is_in_every_shard(JobIndex job) const {
        return job < job_count() && &position_of(job).kind == design();
    }

    /// Over all wind speeds. An adaptive run may stop short of these totals. A run on a surface is taken to
    /// need only its first stage.
    struct Size {
        double jobs = 0, periods = 0, values = 0;
    };
    [[nodiscard]] Size expected_size(const JobKind& kind) const;
    [[nodiscard]] Size expected_size() const;

    struct Position {
        const JobKind& kind;
        std::size_t speed, job;

        [[nodiscard]] std::size_t periods() const { return kind.periods(job); }
    };
    [[nodiscard]] Position position_of(JobIndex job) const;

    [[nodiscard]] bool has(const FinishedJob& job) const;
    /// False, and nothing is added, if the plan has no such job.
    [[nodiscard]] bool add_finished(FinishedJob job, Work& work) const;

    /// Upper estimates for any process that runs jobs, and what the one that reduces them needs besides.
    [[nodiscard]] double worker_bytes(int threads) const;
    [[nodiscard]] double result_bytes(int threads) const;

    /// Throws InputError if a process that keeps this share of the results would not fit. `source` names the
    /// scenario.
    void check_memory(int threads, double share_of_results, const std::string& source) const;

private:
    const Scenario* scenario_;
    PeriodJobs periods_;
    SpectrumJobs spectra_;
    std::optional<DesignJobs> design_;
    std::optional<SensitivityJobs> sensitivity_;
    std::optional<TrialJobs> trials_;
    std::vector<const JobKind*> kinds_;
};

}  // namespace spinwind
