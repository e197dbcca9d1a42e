#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <set>
#include <span>
#include <stop_token>
#include <string>
#include <vector>

#include "engine/simulate/jobs/job_store.hpp"
#include "engine/simulate/jobs/surface_search.hpp"
#include "engine/simulate/model/speed_context.hpp"

namespace spinwind {

struct FinishedJob {
    JobIndex index = 0;
    std::string kernel_target;
    JobValues values;
    std::string cpu_vendor;  ///< Empty in files of format 1.
};

/// A finished job whose values are kept elsewhere.
struct StoredJob {
    JobIndex index = 0;
    std::string kernel_target;
    std::span<const double> values;
    std::string cpu_vendor;
};

/// Finished jobs, and what ran them.
struct Work {
    JobStore store;
    std::set<std::string> kernel_targets, cpu_vendors, program_versions;
    std::vector<SurfaceSearch> searches;  ///< By wind speed. They follow from the store, and are never saved.

    void note_machine(const FinishedJob& job) {
        kernel_targets.insert(job.kernel_target);
        cpu_vendors.insert(job.cpu_vendor);
    }
};

/// The indices from `first` on.
struct Slice {
    std::size_t first = 0, count = 0;

    [[nodiscard]] constexpr std::size_t end() const { return first + count; }
};

/// `total` items in consecutive slices of `size`, the last one perhaps shorter.
struct Slicing {
    std::size_t total = 0, size = 1;

    [[nodiscard]] std::size_t slices() const { return (total + size - 1) / size; }
    [[nodiscard]] Slice slice(std::size_t index) const {
        return {index * size, std::min(size, total - index * size)};
    }
};

class SpeedContext;

/// Jobs of one kind. Every wind speed has the same list of them, and `job` is a place in that list.
class JobKind {
public:
    JobKind() = default;
    JobKind(const JobKind&) = delete;
    JobKind& operator=(const JobKind&) = delete;
    virtual ~JobKind() = default;

    [[nodiscard]] virtual std::size_t per_speed() const = 0;
    /// How many periods the job simulates, and how many values it gives.
    [[nodiscard]] virtual std::size_t periods(std::size_t job) const = 0;
    [[nodiscard]] virtual std::size_t values(std::size_t job) const = 0;
    /// Whether a finished job may have so many values.
    [[nodiscard]] virtual bool fits(std::size_t job, std::size_t count) const { return count == values(job); }
    /// Nothing, if it was stopped.
    [[nodiscard]] virtual std::optional<JobValues> run(std::size_t job, const SpeedContext& context,
                                                       const std::stop_token& stop) const = 0;
    /// Does the part of the reduction that needs only this job and the late terms. The reduction
    /// does it for jobs that ended before those were known, with the same bits.
    virtual void reduce_early(std::size_t /*job*/, double /*wind_speed*/, const LateTerms& /*late*/,
                              JobValues& /*values*/) const {}
};

/// The results of one kind at one wind speed, by their place in its list.
struct FinishedJobs {
    const JobStore& store;
    JobIndex first;

    [[nodiscard]] std::span<const double> at(std::size_t job) const { return store.at(first + job); }
    [[nodiscard]] bool has(Slice jobs) const {
        for (std::size_t job = jobs.first; job < jobs.end(); ++job) {
            if (!store.jobs().contains(first + job)) return false;
        }
        return true;
    }
};

}  // namespace spinwind
