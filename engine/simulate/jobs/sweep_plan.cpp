#include "engine/simulate/jobs/sweep_plan.hpp"

#include <algorithm>

#include "engine/core/machine.hpp"

namespace spinwind {

SweepPlan::SweepPlan(const Sweep& sweep) : sweep_(&sweep) {
    for (const Variant& variant : sweep.variants)
        first_jobs_.push_back(first_jobs_.back() + plans_.emplace_back(variant.study.scenario).job_count());
}

SweepPlan::Place SweepPlan::place_of(JobIndex job) const {
    ensure(job < job_count(), "a job is within the plan");
    const std::size_t variant = std::ranges::upper_bound(first_jobs_, job) - first_jobs_.begin() - 1;
    return {variant, plans_[variant], job - first_jobs_[variant]};
}

bool SweepPlan::has(JobIndex job, std::size_t values) const {
    if (job >= job_count()) return false;
    const Plan::Position position = place_of(job).position();
    return position.kind.fits(position.job, values);
}

bool SweepPlan::is_in_every_shard(JobIndex job) const {
    if (job >= job_count()) return false;
    const Place place = place_of(job);
    return &place.position().kind == place.plan.design();
}

void SweepPlan::add_finished(FinishedJob job, Batch& batch) const {
    const Place place = place_of(job.index);
    Work& work = batch.of(place.variant);
    work.note_machine(job);
    work.store.take(place.job, std::move(job.values));
}

std::vector<Slice> SweepPlan::batches(int threads) const {
    constexpr double most_bytes = 256 << 20;
    constexpr std::size_t most_variants = 100;  // so that the progress includes the writing
    std::vector<Slice> all;
    double bytes = 0;
    for (std::size_t variant = 0; variant < plans_.size(); ++variant) {
        const double own = plans_[variant].result_bytes(threads);
        if (all.empty() || all.back().count == most_variants || bytes + own > most_bytes) {
            all.push_back({variant, 0});
            bytes = 0;
        }
        ++all.back().count;
        bytes += own;
    }
    return all;
}

Plan::Size SweepPlan::expected_size(Slice variants) const {
    Plan::Size all;
    for (std::size_t variant = variants.first; variant < variants.end(); ++variant)
        all += plans_[variant].expected_size();
    return all;
}

double SweepPlan::worker_bytes(int threads) const {
    constexpr double per_variant = 30e3;  // its scenario and plan, and the names of its files
    double most = 0;
    for (const Plan& plan : plans_) most = std::max(most, plan.worker_bytes(threads));
    return most + sweep_->inputs->kept_bytes() + per_variant * static_cast<double>(plans_.size() - 1);
}

double SweepPlan::result_bytes(int threads) const {
    double most = 0;
    for (const Slice batch : batches(threads)) {
        double bytes = 0;
        for (std::size_t variant = batch.first; variant < batch.end(); ++variant)
            bytes += plans_[variant].result_bytes(threads);
        most = std::max(most, bytes);
    }
    return most;
}

void SweepPlan::check_memory(int threads, double share_of_results, const std::string& source) const {
    const auto bytes = [&](const auto& plan) {
        return plan.worker_bytes(threads) + share_of_results * plan.result_bytes(threads);
    };
    const auto require = [&](const auto& plan) {
        require_memory(bytes(plan), source + ": the scenario",
                       "Use fewer levels, wind speeds, realisations or trials.");
    };
    if (!sweep_->is_plain()) {
        const auto largest = std::ranges::max_element(plans_, {}, bytes);
        sweep_->in_variant(largest - plans_.begin(), [&] { require(*largest); });
    }
    require(*this);
}

}  // namespace spinwind
