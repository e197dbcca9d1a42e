#pragma once

#include <chrono>
#include <cstddef>
#include <vector>

#include "engine/simulate/jobs/job.hpp"

namespace spinwind {

/// Somewhere to run jobs. One thread hands them out and collects them; destruction abandons those under way.
class Executor {
public:
    Executor() = default;
    Executor(const Executor&) = delete;
    Executor& operator=(const Executor&) = delete;
    virtual ~Executor() = default;

    /// How many more jobs it should be given now, so that none of its threads runs dry.
    [[nodiscard]] virtual std::size_t vacancies() const = 0;
    virtual void submit(JobIndex job) = 0;
    /// The jobs finished since the last call, after waiting at most `patience` for one. Throws what a job
    /// threw.
    [[nodiscard]] virtual std::vector<FinishedJob> collect(std::chrono::milliseconds patience) = 0;
};

}  // namespace spinwind
