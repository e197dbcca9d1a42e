#include "engine/uncertainty/trial_summary.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "engine/core/error.hpp"
#include "engine/uncertainty/distribution.hpp"
#include "engine/uncertainty/unit_points.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind {
namespace {

constexpr std::array regular_statistics{&TrialStatistics::mean, &TrialStatistics::u, &TrialStatistics::low,
                                        &TrialStatistics::high};

Histogram histogram_of(SortedRuns runs, const TrialStatistics& statistics) {
    double lowest = runs.front().values.front();
    double highest = lowest;
    for (const SortedRun& run : runs) {
        lowest = std::min(lowest, run.values.front());
        highest = std::max(highest, run.values.back());
    }
    const double low = std::max(lowest, statistics.mean - 6 * statistics.u);
    const double high = std::max(low, std::min(highest, statistics.mean + 6 * statistics.u));
    Histogram histogram{low, (high - low) / Histogram::bins, {}};
    std::vector<double> edges;
    for (std::size_t bin = 0; bin < Histogram::bins; ++bin)
        edges.push_back(low + static_cast<double>(bin) * histogram.width);
    edges.push_back(std::nextafter(high, INFINITY));  // the last bin holds its upper edge
    const auto below = counts_below(runs, edges);
    for (std::size_t bin = 0; bin < Histogram::bins; ++bin)
        histogram.counts.push_back(static_cast<std::int64_t>(below[bin + 1] - below[bin]));
    return histogram;
}

std::array<SortedRuns, section_count> sections_of(SortedRuns runs, std::size_t trials) {
    std::array<SortedRuns, section_count> sections;
    std::size_t passed = 0;
    for (std::size_t section = 0; section < section_count; ++section) {
        std::size_t count = 0;
        while (passed < section_start(section + 1, trials)) passed += runs[count++].values.size();
        ensure(passed == section_start(section + 1, trials), "a run of trials lies within one section");
        sections[section] = runs.first(count);
        runs = runs.subspan(count);
    }
    return sections;
}

}  // namespace

TrialStatistics trial_statistics(SortedRuns runs, double coverage) {
    const Moments moments = moments_of(runs);
    const auto trials = static_cast<std::size_t>(moments.count);
    const auto covered =
        std::min(static_cast<std::size_t>(std::lround(coverage * moments.count)), trials - 1);
    // An interval that covers so many trials runs from one of the lows to the high with the same index.
    const std::size_t intervals = trials - covered;
    std::vector<double> lows;
    std::vector<double> highs;
    mann::parallel_for(2, [&](std::size_t end) {
        if (end == 0) lows = lowest_values(runs, intervals);
        if (end == 1) highs = highest_values(runs, intervals);
    });
    const std::size_t symmetric = (intervals + 1) / 2 - 1;
    std::size_t shortest = 0;
    for (std::size_t start = 1; start < intervals; ++start) {
        if (highs[start] - lows[start] < highs[shortest] - lows[shortest]) shortest = start;
    }
    return {moments.mean,   moments.standard_deviation(), lows[symmetric], highs[symmetric], lows[shortest],
            highs[shortest]};
}

TrialSummary summarise(SortedRuns runs, double coverage) {
    TrialSummary summary{static_cast<std::size_t>(moments_of(runs).count), {}, {}, {}};
    const auto section_runs = sections_of(runs, summary.trials);
    std::array<TrialStatistics, section_count> sections{};
    mann::parallel_for(1 + section_count, [&](std::size_t part) {
        if (part > 0) {
            sections[part - 1] = trial_statistics(section_runs[part - 1], coverage);
            return;
        }
        summary.value = trial_statistics(runs, coverage);
        summary.histogram = histogram_of(runs, summary.value);
    });
    // Scatter about the value from all trials, so that a bias of short sections counts (Nakayama 2014).
    const auto scatter = [&](double TrialStatistics::*statistic) {
        double squares = 0;
        for (const auto& section : sections) squares += square(section.*statistic - summary.value.*statistic);
        return std::sqrt(squares / (section_count - 1));
    };
    for (const auto statistic : regular_statistics)
        summary.error.*statistic = scatter(statistic) / std::sqrt(section_count);
    // The place of a shortest interval converges only as the cube root (Kim and Pollard 1990).
    for (const auto end : {&TrialStatistics::shortest_low, &TrialStatistics::shortest_high})
        summary.error.*end = scatter(end) / std::cbrt(section_count);
    return summary;
}

std::size_t adaptive_batch(double coverage) {
    const double trials = std::max(100 / (1 - coverage), 1e4);
    return section_count * static_cast<std::size_t>(std::ceil(trials / section_count - 1e-6));
}

void BatchScatter::add(const TrialStatistics& batch) {
    for (std::size_t i = 0; i < moments_.size(); ++i) moments_[i].add(batch.*regular_statistics[i]);
}

double BatchScatter::spread() const {
    if (batches() < 2) return no_value;
    double largest = 0;
    for (const Moments& moments : moments_) largest = std::max(largest, 2 * moments.standard_error());
    return largest;
}

std::size_t BatchScatter::next_goal(double tolerance) const {
    if (batches() < 2) return 2;
    const double done = moments_[0].count;
    return static_cast<std::size_t>(
        std::clamp(0.8 * done * square(spread() / tolerance), done + 1, 2 * done));
}

Validation validate_budget(double u, const TrialSummary& trials, double coverage, int digits) {
    Validation result{};
    result.half_width = u * Distribution{}.quantile((1 + coverage) / 2);
    if (u > 0) {
        double last_digit = std::pow(10.0, std::floor(std::log10(u)) + 1 - digits);
        if (std::round(u / last_digit) >= std::pow(10.0, digits)) last_digit *= 10;  // 0.096 rounds to 0.1
        result.tolerance = last_digit / 2;
    }
    const double low = std::abs(trials.value.low + result.half_width);
    const double high = std::abs(trials.value.high - result.half_width);
    const auto distance = [&](double errors) {
        return std::max(low + errors * trials.error.low, high + errors * trials.error.high);
    };
    constexpr double student_t = 2.131;  // for 95 % and the sections' 15 degrees of freedom
    result.distance = distance(0);
    result.distance_in_u = u > 0 ? result.distance / u : no_value;
    result.verdict = Verdict::undecided;
    if (distance(student_t) <= result.tolerance) result.verdict = Verdict::holds;
    if (distance(-student_t) > result.tolerance) result.verdict = Verdict::fails;
    return result;
}

}  // namespace spinwind
