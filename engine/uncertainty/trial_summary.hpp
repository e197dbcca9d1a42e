#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "engine/uncertainty/sorted_runs.hpp"

/// What Monte Carlo trials say of a quantity. Section numbers are those of JCGM 101:2008.
namespace spinwind {

/// Of one set of trials (7.6 and 7.7).
struct TrialStatistics {
    double mean, u;
    double low, high;  ///< The probabilistically symmetric coverage interval.
    double shortest_low, shortest_high;
};

/// Of at least two trials.
[[nodiscard]] TrialStatistics trial_statistics(SortedRuns runs, double coverage);

struct Histogram {
    static constexpr std::size_t bins = 60;

    double low, width;  ///< The bins span all trials, but reach at most 6·u from the mean.
    std::vector<std::int64_t> counts;
};

struct TrialSummary {
    std::size_t trials;
    TrialStatistics value;
    TrialStatistics error;  ///< The numerical standard error of each.
    Histogram histogram;
};

/// The runs are in the order of their trials. Each lies within one section, and fills it at least twice
/// together with the others there.
[[nodiscard]] TrialSummary summarise(SortedRuns runs, double coverage);

/// The trials in each batch of an adaptive run (7.9.4 b), as a whole number of sections.
[[nodiscard]] std::size_t adaptive_batch(double coverage);

/// The scatter between the batches of an adaptive run.
class BatchScatter {
public:
    void add(const TrialStatistics& batch);
    [[nodiscard]] std::size_t batches() const { return static_cast<std::size_t>(moments_[0].count); }

    /// The largest of twice the standard errors of the mean, u and the symmetric interval's ends, or NaN
    /// before the second batch. The run stops once this is within the tolerance (7.9.4 k).
    [[nodiscard]] double spread() const;

    /// How many batches to have before asking again: most of what the spread foretells, to keep many cores
    /// busy with little waste.
    [[nodiscard]] std::size_t next_goal(double tolerance) const;

private:
    std::array<Moments, 4> moments_;
};

enum class Verdict { holds, fails, undecided };

struct Validation {
    double half_width;     ///< Of the linear budget's interval, which is centred on zero.
    double distance;       ///< The larger of those between the ends of the two intervals.
    double distance_in_u;  ///< NaN if u is 0.
    double tolerance;
    Verdict verdict;
};

/// Compares a linear budget's normal interval with the trials' symmetric one, to `digits` significant digits
/// of `u` (section 8). It is undecided if the trials' numerical error could turn the verdict.
[[nodiscard]] Validation validate_budget(double u, const TrialSummary& trials, double coverage, int digits);

}  // namespace spinwind
