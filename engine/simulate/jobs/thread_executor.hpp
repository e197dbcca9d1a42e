#pragma once

#include <chrono>
#include <memory>
#include <vector>

#include "engine/simulate/jobs/executor.hpp"
#include "engine/simulate/jobs/plan.hpp"

namespace spinwind {

/// Runs jobs on threads that end with it. The calling thread stays free for progress, checkpoints and
/// messages.
class ThreadExecutor final : public Executor {
public:
    ThreadExecutor(const Study& study, const Plan& plan, KernelTarget target, int threads);
    ~ThreadExecutor() override;

    [[nodiscard]] std::size_t vacancies() const override;
    void submit(JobIndex job) override;
    [[nodiscard]] std::vector<FinishedJob> collect(std::chrono::milliseconds patience) override;

    /// The jobs that an executor with this many threads holds at once: one running and two waiting for each.
    [[nodiscard]] static std::size_t capacity(int threads) { return 3 * static_cast<std::size_t>(threads); }

private:
    class Pool;
    std::unique_ptr<Pool> pool_;
    std::size_t capacity_, under_way_ = 0;
};

}  // namespace spinwind
