#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "engine/simulate/jobs/default_constants_jobs.hpp"
#include "engine/simulate/jobs/design_jobs.hpp"
#include "engine/simulate/jobs/period_jobs.hpp"
#include "engine/simulate/jobs/sensitivity_jobs.hpp"
#include "engine/simulate/jobs/spectrum_jobs.hpp"
#include "engine/simulate/jobs/tolerance_jobs.hpp"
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
    /// These are null if the scenario does not ask for them.
    [[nodiscard]] const DefaultConstantsJobs* default_constants() const {
        return default_constants_ ? &*default_constants_ : nullptr;
    }
    [[nodiscard]] const ToleranceJobs* tolerances() const { return tolerances_ ? &*tolerances_ : nullptr; }
    /// With a design, the next two run only where no surface fits.
    [[nodiscard]] const DesignJobs* design() const { return design_ ? &*design_ : nullptr; }
    [[nodiscard]] const SensitivityJobs* sensitivity() const {
        return sensitivity_ ? &*sensitivity_ : nullptr;
    }
    [[nodiscard]] const TrialJobs* trials() const { return trials_ ? &*trials_ : nullptr; }

    /// The index of a kind's first job at a wind speed.
    [[nodiscard]] JobIndex first_job(const JobKind& kind, std::size_t speed) const;

    [[nodiscard]] std::size_t job_count() const;
    /// So many of the first jobs give the late terms.
    [[nodiscard]] std::size_t jobs_of_late_terms() const { return first_job(spectra_, 0); }
    /// So many of the first jobs give all but the Monte Carlo results.
    [[nodiscard]] std::size_t jobs_of_budget() const {
        return first_job(tolerances_ ? static_cast<const JobKind&>(*tolerances_) : spectra_,
                         scenario_->wind_speeds.size());
    }

    /// Over all wind speeds. An adaptive run may stop short of these totals. A run on a surface is taken to
    /// need only its first stage.
    struct Size {
        double jobs = 0, periods = 0, values = 0;

        Size& operator+=(const Size& more) {
            return *this = {jobs + more.jobs, periods + more.periods, values + more.values};
        }
    };
    [[nodiscard]] Size expected_size(const JobKind& kind) const;
    [[nodiscard]] Size expected_size() const;

    struct Position {
        const JobKind& kind;
        std::size_t speed, job;

        [[nodiscard]] std::size_t periods() const { return kind.periods(job); }
    };
    [[nodiscard]] Position position_of(JobIndex job) const;

    /// Upper estimates for any process that runs jobs, and what the one that reduces them needs besides.
    [[nodiscard]] double worker_bytes(int threads) const;
    [[nodiscard]] double result_bytes(int threads) const;

private:
    const Scenario* scenario_;
    PeriodJobs periods_;
    SpectrumJobs spectra_;
    std::optional<DefaultConstantsJobs> default_constants_;
    std::optional<ToleranceJobs> tolerances_;
    std::optional<DesignJobs> design_;
    std::optional<SensitivityJobs> sensitivity_;
    std::optional<TrialJobs> trials_;
    std::vector<const JobKind*> kinds_;
};

}  // namespace spinwind
