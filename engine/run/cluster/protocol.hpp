#pragma once

#include <chrono>
#include <cstddef>

/// Rank 0 leads: it hands out jobs, runs some itself, and alone writes. Each worker reports `ready` or a
/// failure, and whatever happens goes on until it is told to `stop`, which it answers with `farewell`.
namespace spinwind::protocol {

enum Tag : int {
    ready,          ///< Threads, why so many, kernel target, shard, provenance.
    results,        ///< Finished jobs.
    signalled,      ///< The worker got a signal to stop.
    users_mistake,  ///< Its text.
    failure,        ///< Its text.
    farewell,
    jobs,        ///< Indices, from the leader.
    late_terms,  ///< A variant and its late terms, from the leader, as soon as it knows them.
    stop,
};

/// A rank sleeps between its looks for messages, because waiting inside MPI would spin on a core.
inline constexpr std::chrono::milliseconds poll_interval{4};

/// A worker sends its finished jobs once they are half of what it holds, or this many, or the first is this
/// old.
inline constexpr std::size_t most_jobs_in_message = 64;
inline constexpr double longest_hold = 0.5;  ///< In seconds.

}  // namespace spinwind::protocol
