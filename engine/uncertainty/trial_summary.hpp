#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

/// What Monte Carlo trials say of a quantity. Section numbers are those of JCGM 101:2008.
namespace spinwind {

/// Of one set of trials (7.6 and 7.7).
struct TrialStatistics {
    double mean, u;
    double low, high;  ///< The probabilistically symmetric coverage interval.
    double shortest_low, shortest_high;
};

/// Sorts `values`, of which there are at least two.
[[nodiscard]] TrialStatistics trial_statistics(std::span<double> values, double coverage);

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

/// `values` are in the order of their trials, and fill each section at least twice.
[[nodiscard]] TrialSummary summarise(std::vector<double> values, double coverage);

/// The trials in each batch of an adaptive run (7.9.4 b), as a whole number of sections.
[[nodiscard]] std::size_t adaptive_batch(double coverage);

/// The largest of twice the standard errors of the mean, u and the symmetric interval's ends over two or more
/// batches. The run stops once this is within the tolerance (7.9.4 k).
[[nodiscard]] double numerical_spread(std::span<const TrialStatistics> batches);

enum class Verdict { holds, fails, undecided };

struct Validation {
    double half_width;  ///< Of the linear budget's interval, which is centred on zero.
    double distance;    ///< The larger of those between the ends of the two intervals.
    double tolerance;
    Verdict verdict;
};

/// Compares a linear budget's normal interval with the trials' symmetric one, to `digits` significant digits
/// of `u` (section 8). It is undecided if the trials' numerical error could turn the verdict.
[[nodiscard]] Validation validate_budget(double u, const TrialSummary& trials, double coverage, int digits);

}  // namespace spinwind
