#pragma once

#include <chrono>
#include <span>
#include <vector>

#include "engine/run/cluster/dealer.hpp"
#include "engine/run/cluster/ranks.hpp"
#include "engine/run/jobs/job_file.hpp"
#include "engine/simulate/jobs/executor.hpp"

namespace spinwind {

/// Rank 0's side of the workers. However the run ends, destruction dismisses them, so none waits for ever.
class Workers {
public:
    explicit Workers(Ranks& ranks) : ranks_(&ranks) {}
    Workers(const Workers&) = delete;
    Workers& operator=(const Workers&) = delete;
    ~Workers();

    /// Waits until each has loaded the same run, and logs their threads. Throws what one of them threw.
    void await(const JobFileHeader& run, Monitor& monitor);

    /// Of each rank. Rank 0 counts none.
    std::vector<std::size_t> threads;
    /// Whether one of them got a signal to stop.
    bool signalled = false;

    void send(int rank, const std::vector<JobIndex>& jobs);
    void send_to_all(int tag, const std::string& bytes);
    /// Throws what a worker threw.
    [[nodiscard]] std::vector<Message> receive();
    [[nodiscard]] bool is_receiving() const { return ranks_->is_receiving(); }
    void give_back(Message message) { ranks_->give_back(std::move(message)); }

private:
    Ranks* ranks_;
};

/// Runs jobs on this rank's own executor, and in batches on the workers.
class ClusterExecutor final : public Executor {
public:
    ClusterExecutor(const SweepPlan& plan, Executor& own, Workers& workers)
        : own_(&own), workers_(&workers), dealer_(plan, workers.threads) {}

    [[nodiscard]] std::size_t take(std::span<const JobIndex> waiting) override;
    void share_late_terms(std::size_t variant, const std::vector<LateTerms>& by_speed) override;
    void collect(std::chrono::milliseconds patience, const Keeper& keep) override;

private:
    Executor* own_;
    Workers* workers_;
    Dealer dealer_;
    FinishedJob arrived_;  ///< Each job passes through the same memory.
};

}  // namespace spinwind
