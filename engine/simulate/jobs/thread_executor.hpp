#pragma once

#include <chrono>
#include <memory>

#include "engine/simulate/jobs/executor.hpp"
#include "engine/simulate/jobs/sweep_plan.hpp"

namespace spinwind {

/// Runs jobs on threads that end with it. The calling thread stays free for progress, checkpoints and
/// messages.
class ThreadExecutor final : public Executor {
public:
    ThreadExecutor(const SweepPlan& plan, KernelTarget target, int threads);
    ~ThreadExecutor() override;

    [[nodiscard]] std::size_t take(std::span<const JobIndex> waiting) override;
    void share_late_terms(std::size_t variant, const std::vector<LateTerms>& by_speed) override;
    void collect(std::chrono::milliseconds patience, const Keeper& keep) override;

    /// Takes the job, however many it has.
    void submit(JobIndex job);
    /// The jobs that it has taken, and that have not been collected.
    [[nodiscard]] std::size_t under_way() const { return under_way_; }

    /// What `take` fills it to: one job that runs and two that wait.
    static constexpr std::size_t jobs_per_thread = 3;

private:
    class Pool;
    std::unique_ptr<Pool> pool_;
    std::size_t capacity_, under_way_ = 0;
};

}  // namespace spinwind
