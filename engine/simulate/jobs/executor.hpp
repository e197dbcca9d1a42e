#pragma once

#include <chrono>
#include <cstddef>
#include <functional>
#include <span>

#include "engine/simulate/jobs/job.hpp"

namespace spinwind {

/// Somewhere to run jobs. One thread hands them out and collects them; destruction abandons those under way.
class Executor {
public:
    Executor() = default;
    Executor(const Executor&) = delete;
    Executor& operator=(const Executor&) = delete;
    virtual ~Executor() = default;

    /// Starts on as many of the first `waiting` jobs as keep its threads from running dry, and says how many.
    [[nodiscard]] virtual std::size_t take(std::span<const JobIndex> waiting) = 0;
    /// The variant's jobs that end from now on are reduced early, as `JobKind::reduce_early` describes.
    virtual void share_late_terms(std::size_t variant, const std::vector<LateTerms>& by_speed) = 0;

    using Keeper = std::function<void(const FinishedJob&)>;
    /// Shows `keep` the jobs finished since the last call, after waiting at most `patience` for one. Throws
    /// what a job threw.
    virtual void collect(std::chrono::milliseconds patience, const Keeper& keep) = 0;
};

}  // namespace spinwind
