#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "engine/core/statistics.hpp"

/// Whoever makes trials sorts them in short runs. A summary then only reads their moments, searches them, and
/// sorts the two tails, so that little is left for the process that combines all runs.
namespace spinwind {

struct SortedRun {
    std::span<const double> values;  ///< Rising, and at least one.
    Moments moments;
};

using SortedRuns = std::span<const SortedRun>;

/// Sorts `values`, which must outlive the run.
[[nodiscard]] SortedRun sort_run(std::span<double> values);

/// Merged in the order of the runs.
[[nodiscard]] Moments moments_of(SortedRuns runs);

/// The `count` lowest or highest values of all runs, rising.
[[nodiscard]] std::vector<double> lowest_values(SortedRuns runs, std::size_t count);
[[nodiscard]] std::vector<double> highest_values(SortedRuns runs, std::size_t count);

/// For each of the rising `limits`, how many values are below it.
[[nodiscard]] std::vector<std::size_t> counts_below(SortedRuns runs, std::span<const double> limits);

}  // namespace spinwind
