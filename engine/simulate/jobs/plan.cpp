#include "engine/simulate/jobs/plan.hpp"

#include <algorithm>

#include "engine/core/machine.hpp"

namespace spinwind {
namespace {

double sum_over_jobs(const JobKind& kind, std::size_t (JobKind::*size)(std::size_t) const) {
    double sum = 0;
    for (std::size_t job = 0; job < kind.per_speed(); ++job) sum += static_cast<double>((kind.*size)(job));
    return sum;
}

}  // namespace

Plan::Plan(const Scenario& scenario)
    : scenario_(&scenario), periods_(scenario), spectra_(scenario), kinds_{&periods_, &spectra_} {
    if (!scenario.monte_carlo) return;
    if (scenario.monte_carlo->sensitivity_rows > 0)
        kinds_.push_back(&sensitivity_.emplace(scenario, *scenario.monte_carlo));
    kinds_.push_back(&trials_.emplace(scenario, *scenario.monte_carlo));
}

JobIndex Plan::first_job(const JobKind& kind, std::size_t speed) const {
    JobIndex first = speed * kind.per_speed();
    for (auto before = kinds_.begin(); *before != &kind; ++before)
        first += scenario_->wind_speeds.size() * (*before)->per_speed();
    return first;
}

std::size_t Plan::job_count() const {
    return first_job(*kinds_.back(), scenario_->wind_speeds.size());
}

bool Plan::add_finished(FinishedJob job, Work& work) const {
    if (job.index >= job_count() || job.values.size() != position_of(job.index).values()) return false;
    work.kernel_targets.insert(job.kernel_target);
    work.cpu_vendors.insert(job.cpu_vendor);
    work.store.emplace(job.index, std::move(job.values));
    return true;
}

Plan::Position Plan::position_of(JobIndex job) const {
    for (const JobKind* kind : kinds_) {
        const std::size_t count = scenario_->wind_speeds.size() * kind->per_speed();
        if (job < count) return {*kind, job / kind->per_speed(), job % kind->per_speed()};
        job -= count;
    }
    throw std::logic_error("internal error: a job is beyond the plan");
}

double Plan::total_periods(const JobKind& kind) const {
    return static_cast<double>(scenario_->wind_speeds.size()) * sum_over_jobs(kind, &JobKind::periods);
}

double Plan::total_periods() const {
    double sum = 0;
    for (const JobKind* kind : kinds_) sum += total_periods(*kind);
    return sum;
}

double Plan::total_values() const {
    double sum = 0;
    for (const JobKind* kind : kinds_) sum += sum_over_jobs(*kind, &JobKind::values);
    return static_cast<double>(scenario_->wind_speeds.size()) * sum;
}

double Plan::worker_bytes(int threads) const {
    constexpr double program = 40e6;
    constexpr double per_sample = 100;  // a thread's wind, modes and rotor tables
    const auto samples = static_cast<double>(scenario_->sampling.samples);
    const double baselines = std::min<double>(
        SpeedContext::kept_bytes, 3 * sizeof(float) * samples * static_cast<double>(scenario_->realisations));
    return program + per_sample * samples * (threads + 1) + (trials_ ? 3 * baselines : 0);
}

double Plan::result_bytes(int threads) const {
    constexpr double per_job = 150;  // its place in the store and in the queue
    constexpr double per_row = 600;  // a condition's moments, arrays and CSV text
    const auto speeds = static_cast<double>(scenario_->wind_speeds.size());
    const double rows = speeds * static_cast<double>(scenario_->classes.size() * scenario_->levels.count());
    const double being_sorted = trials_ ? std::min(1.0, threads / speeds) : 0;
    return sizeof(double) * total_values() * (1 + being_sorted) + per_job * static_cast<double>(job_count()) +
           per_row * rows;
}

void Plan::check_memory(int threads, double share_of_results, const std::string& source) const {
    require_memory(worker_bytes(threads) + share_of_results * result_bytes(threads),
                   source + ": the scenario", "Use fewer levels, wind speeds, realisations or trials.");
}

}  // namespace spinwind
