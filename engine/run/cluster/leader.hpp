#pragma once

#include <chrono>
#include <deque>
#include <map>
#include <vector>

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

    /// One entry for each job that a worker should be given now.
    std::deque<int> vacancies;
    /// Whether one of them got a signal to stop.
    bool signalled = false;

    void send(int rank, const std::vector<JobIndex>& jobs);
    /// Throws what a worker threw.
    [[nodiscard]] std::vector<FinishedJob> collect();

private:
    [[nodiscard]] std::vector<Message> receive();

    Ranks* ranks_;
};

/// Runs jobs on this rank's own executor and on the workers, each of which gets a new job for a finished one.
class ClusterExecutor final : public Executor {
public:
    ClusterExecutor(Executor& own, Workers& workers) : own_(&own), workers_(&workers) {}

    [[nodiscard]] std::size_t vacancies() const override {
        return own_->vacancies() + workers_->vacancies.size();
    }
    void submit(JobIndex job) override;
    [[nodiscard]] std::vector<FinishedJob> collect(std::chrono::milliseconds patience) override;

private:
    Executor* own_;
    Workers* workers_;
    std::map<int, std::vector<JobIndex>> unsent_;
};

}  // namespace spinwind
