#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace spinwind {

/// A job is a pure function of the scenario and this index, so it does not matter who runs it, or when.
using JobIndex = std::uint64_t;

/// What the numbers mean depends on the kind of job; threads, ranks and files only carry them.
using JobValues = std::vector<double>;

using JobStore = std::map<JobIndex, JobValues>;

struct FinishedJob {
    JobIndex index = 0;
    std::string kernel_target;
    JobValues values;
};

/// The indices from `first` on.
struct Slice {
    std::size_t first = 0, count = 0;

    [[nodiscard]] std::size_t end() const { return first + count; }
};

/// `total` items in consecutive slices of `size`, the last one perhaps shorter.
struct Slicing {
    std::size_t total = 0, size = 1;

    [[nodiscard]] std::size_t slices() const { return (total + size - 1) / size; }
    [[nodiscard]] Slice slice(std::size_t index) const {
        return {index * size, std::min(size, total - index * size)};
    }
};

}  // namespace spinwind
