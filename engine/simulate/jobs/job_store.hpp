#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <vector>

namespace spinwind {

/// A job is a pure function of the scenario and this index, so it does not matter who runs it, or when.
using JobIndex = std::uint64_t;

/// What the numbers mean depends on the kind of job; threads, ranks and files only carry them.
using JobValues = std::vector<double>;

/// The values of finished jobs. They stay where they are for as long as the store lives, also if it is moved.
/// A job that is there already keeps its first values.
class JobStore {
public:
    JobStore() = default;
    JobStore(JobStore&&) = default;
    JobStore& operator=(JobStore&&) = default;

    /// For jobs that were all read at once.
    void take(JobIndex job, JobValues values);
    /// For jobs that arrive one by one. The copies lie on huge pages, which are ten times as fast to fill and
    /// free.
    void copy(JobIndex job, std::span<const double> values);

    [[nodiscard]] const std::map<JobIndex, std::span<const double>>& jobs() const { return jobs_; }
    [[nodiscard]] std::span<const double> at(JobIndex job) const { return jobs_.at(job); }
    [[nodiscard]] std::size_t size() const { return jobs_.size(); }

private:
    std::map<JobIndex, std::span<const double>> jobs_;
    std::vector<JobValues> taken_, slabs_;
};

}  // namespace spinwind
