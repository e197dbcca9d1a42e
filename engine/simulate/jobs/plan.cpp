#include "engine/simulate/jobs/plan.hpp"

#include <algorithm>

namespace spinwind {

Plan::Plan(const Scenario& scenario)
    : scenario_(&scenario), periods_(scenario), spectra_(scenario), kinds_{&periods_} {
    if (const auto& in_box = scenario.budget.default_constants)
        kinds_.push_back(&default_constants_.emplace(scenario, *in_box));
    kinds_.push_back(&spectra_);
    if (scenario.budget.target) kinds_.push_back(&tolerances_.emplace(scenario));
    if (!scenario.monte_carlo) return;
    if (scenario.monte_carlo->on_surface) kinds_.push_back(&design_.emplace(scenario, *scenario.monte_carlo));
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

Plan::Position Plan::position_of(JobIndex job) const {
    for (const JobKind* kind : kinds_) {
        const std::size_t count = scenario_->wind_speeds.size() * kind->per_speed();
        if (job < count) return {*kind, job / kind->per_speed(), job % kind->per_speed()};
        job -= count;
    }
    throw std::logic_error("internal error: a job is beyond the plan");
}

Plan::Size Plan::expected_size(const JobKind& kind) const {
    std::size_t jobs = kind.per_speed();
    if (design_ && &kind == design()) jobs = design_->jobs_of(design_->stages().front());
    if (design_ && (&kind == sensitivity() || &kind == trials())) jobs = 0;
    const auto speeds = static_cast<double>(scenario_->wind_speeds.size());
    Size size{speeds * static_cast<double>(jobs)};
    for (std::size_t job = 0; job < jobs; ++job) {
        size.periods += speeds * static_cast<double>(kind.periods(job));
        size.values += speeds * static_cast<double>(kind.values(job));
    }
    return size;
}

Plan::Size Plan::expected_size() const {
    Size all;
    for (const JobKind* kind : kinds_) all += expected_size(*kind);
    return all;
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
    const Size size = expected_size();
    double being_summarised = 0;
    if (trials_) {
        const MonteCarlo& settings = trials_->settings();
        // For each trial: the tails of all trials and of the sections, or the copy of a job that is not
        // reduced yet.
        const double tails = std::min(1.0, 3 * (1 - settings.coverage)) * 2;
        const double per_trial = design_ ? 1 + tails : std::max(1.0, tails);
        const auto rows_of_indices =
            static_cast<double>(settings.sensitivity_rows * (scenario_->budget.inputs.size() + 3));
        being_summarised = (design_ ? 1 : std::min<double>(threads, speeds)) *
                           (per_trial * static_cast<double>(settings.trials) + rows_of_indices);
    }
    const double fits = design_ ? 90e6 * std::min<double>(threads, speeds) : 0;
    return sizeof(double) * (size.values + being_summarised) + per_job * size.jobs + per_row * rows + fits;
}

}  // namespace spinwind
