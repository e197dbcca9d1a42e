#include "engine/uncertainty/trial_summary.hpp"

#include <hwy/contrib/sort/vqsort.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "engine/core/statistics.hpp"
#include "engine/uncertainty/distribution.hpp"
#include "engine/uncertainty/unit_points.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind {
namespace {

constexpr std::array regular_statistics{&TrialStatistics::mean, &TrialStatistics::u, &TrialStatistics::low,
                                        &TrialStatistics::high};

/// The vector sort cannot be stopped, so it only gets parts that it sorts in a moment.
void sort_in_parts(std::span<double> values) {
    constexpr std::size_t between_checks = 1 << 24;
    mann::check_stop();
    if (values.size() <= between_checks)
        return hwy::Sorter()(values.data(), values.size(), hwy::SortAscending());
    const auto upper = values.last(values.size() / 2);
    std::size_t comparisons = 0;
    std::nth_element(values.begin(), upper.begin(), values.end(), [&comparisons](double a, double b) {
        if (++comparisons % between_checks == 0) mann::check_stop();
        return a < b;
    });
    sort_in_parts(values.first(values.size() - upper.size()));
    sort_in_parts(upper);
}

Histogram histogram_of(std::span<const double> sorted, const TrialStatistics& statistics) {
    const double low = std::max(sorted.front(), statistics.mean - 6 * statistics.u);
    const double high = std::max(low, std::min(sorted.back(), statistics.mean + 6 * statistics.u));
    Histogram histogram{low, (high - low) / Histogram::bins, {}};
    auto begin = std::ranges::lower_bound(sorted, low);
    for (std::size_t bin = 1; bin <= Histogram::bins; ++bin) {
        const auto end =
            bin == Histogram::bins
                ? std::ranges::upper_bound(sorted, high)
                : std::ranges::lower_bound(sorted, low + static_cast<double>(bin) * histogram.width);
        histogram.counts.push_back(end - begin);
        begin = end;
    }
    return histogram;
}

}  // namespace

TrialStatistics trial_statistics(std::span<double> values, double coverage) {
    const auto count = static_cast<double>(values.size());
    sort_in_parts(values);
    const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
    const double squares =
        std::accumulate(values.begin(), values.end(), 0.0,
                        [mean](double sum, double value) { return sum + square(value - mean); });
    const auto covered = std::min(static_cast<std::size_t>(std::lround(coverage * count)), values.size() - 1);
    const std::size_t symmetric = (values.size() - covered + 1) / 2 - 1;
    std::size_t shortest = 0;
    for (std::size_t start = 1; start + covered < values.size(); ++start) {
        if (values[start + covered] - values[start] < values[shortest + covered] - values[shortest])
            shortest = start;
    }
    return {mean,
            std::sqrt(squares / (count - 1)),
            values[symmetric],
            values[symmetric + covered],
            values[shortest],
            values[shortest + covered]};
}

TrialSummary summarise(std::vector<double> values, double coverage) {
    std::array<TrialStatistics, section_count> sections{};
    for (std::size_t i = 0; i < section_count; ++i) {
        const std::size_t start = section_start(i, values.size());
        sections[i] = trial_statistics(
            std::span(values).subspan(start, section_start(i + 1, values.size()) - start), coverage);
    }
    TrialSummary summary{values.size(), trial_statistics(values, coverage), {}, {}};
    summary.histogram = histogram_of(values, summary.value);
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

double numerical_spread(std::span<const TrialStatistics> batches) {
    double largest = 0;
    for (const auto statistic : regular_statistics) {
        Moments moments;
        for (const auto& batch : batches) moments.add(batch.*statistic);
        largest = std::max(largest, 2 * moments.standard_error());
    }
    return largest;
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
    result.verdict = Verdict::undecided;
    if (distance(student_t) <= result.tolerance) result.verdict = Verdict::holds;
    if (distance(-student_t) > result.tolerance) result.verdict = Verdict::fails;
    return result;
}

}  // namespace spinwind
