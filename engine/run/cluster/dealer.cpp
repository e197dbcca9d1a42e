#include "engine/run/cluster/dealer.hpp"

#include <algorithm>
#include <utility>

#include "engine/simulate/jobs/thread_executor.hpp"

namespace spinwind {

Dealer::Dealer(const SweepPlan& plan, std::span<const std::size_t> threads) : plan_(&plan) {
    for (const std::size_t own : threads) {
        if (own > 0) with_room_.push_back(static_cast<int>(hands_.size()));
        hands_.push_back({own, 0, 0, own > 0});
        all_threads_ += own;
    }
}

/// Long jobs count by their periods, so that no worker sits on a pile of them.
std::size_t Dealer::load_of(JobIndex job) const {
    const SweepPlan::Place place = plan_->place_of(job);
    return place.position().periods() * load_of_short_job /
           periods_per_trial_job(place.plan.scenario().sampling);
}

bool Dealer::wants_more(const Hand& hand, std::size_t depth) {
    return hand.jobs < ThreadExecutor::jobs_per_thread * hand.threads ||
           (hand.jobs < depth * hand.threads && hand.load < depth * hand.threads * load_of_short_job);
}

std::map<int, std::vector<JobIndex>> Dealer::deal(std::span<const JobIndex> waiting) {
    const std::size_t depth =
        std::min(waiting.size() / std::max<std::size_t>(2 * all_threads_, 1), most_jobs_per_thread);
    std::map<int, std::vector<JobIndex>> batches;
    // One job to each in turn, so that a short run reaches all ranks, and not only the first few.
    while (!waiting.empty() && !with_room_.empty()) {
        for (const int rank : with_room_) {
            Hand& hand = hands_[rank];
            hand.has_room = wants_more(hand, depth);
            if (!hand.has_room || waiting.empty()) continue;
            batches[rank].push_back(waiting.front());
            ++hand.jobs;
            hand.load += load_of(waiting.front());
            waiting = waiting.subspan(1);
        }
        std::erase_if(with_room_, [this](int rank) { return !hands_[rank].has_room; });
    }
    return batches;
}

void Dealer::finished(int rank, JobIndex job) {
    Hand& hand = hands_[rank];
    --hand.jobs;
    hand.load -= load_of(job);
    if (!std::exchange(hand.has_room, true)) with_room_.push_back(rank);
}

}  // namespace spinwind
