#include "engine/uncertainty/sorted_runs.hpp"

#include <hwy/contrib/sort/vqsort.h>

#include <algorithm>
#include <functional>
#include <numeric>
#include <ranges>

#include "engine/core/gather.hpp"
#include "mann/simd/pages.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind {
namespace {

constexpr std::size_t runs_between_checks = 256;

/// The vector sort cannot be stopped, so it only gets parts that it sorts in a moment.
void sort_in_parts(std::span<double> values) {
    constexpr std::size_t between_checks = 1 << 24;
    mann::check_stop();
    if (values.size() <= between_checks) {
        thread_local const hwy::Sorter sorter;
        return sorter(values.data(), values.size(), hwy::SortAscending());
    }
    const auto upper = values.last(values.size() / 2);
    std::size_t comparisons = 0;
    std::nth_element(values.begin(), upper.begin(), values.end(), [&comparisons](double a, double b) {
        if (++comparisons % between_checks == 0) mann::check_stop();
        return a < b;
    });
    sort_in_parts(values.first(values.size() - upper.size()));
    sort_in_parts(upper);
}

/// At least the `count` outermost values, rising. `inwards` shows a run from that end, in the order of
/// `before`.
template <class View, class Order>
std::vector<double> outermost(SortedRuns runs, std::size_t count, View inwards, Order before) {
    std::size_t total = 0;
    for (const SortedRun& run : runs) total += run.values.size();
    // Each run has its share of the tail up to its own limit. So the innermost limit is enough, and most
    // often one that leaves out a tenth of the limits is enough too.
    auto limits = gather(runs, [&](const SortedRun& run) {
        return inwards(run.values)[(count * run.values.size() + total - 1) / total - 1];
    });
    std::ranges::sort(limits, before);
    std::vector<std::size_t> starts(runs.size() + 1);
    for (const double limit : {limits[limits.size() * 9 / 10], limits.back()}) {
        mann::parallel_ranges(runs.size(), runs_between_checks, [&](std::size_t first, std::size_t end) {
            for (std::size_t run = first; run < end; ++run) {
                const auto values = inwards(runs[run].values);
                starts[run + 1] = std::ranges::upper_bound(values, limit, before) - values.begin();
            }
        });
        std::partial_sum(starts.begin(), starts.end(), starts.begin());
        if (starts.back() >= count) break;
    }
    std::vector<double> tail;
    tail.reserve(starts.back());
    mann::prefer_huge_pages(tail.data(), starts.back() * sizeof(double));
    for (std::size_t run = 0; run < runs.size(); ++run) {
        if (run % runs_between_checks == 0) mann::check_stop();
        const auto first = inwards(runs[run].values).begin();
        tail.insert(tail.end(), first, first + static_cast<std::ptrdiff_t>(starts[run + 1] - starts[run]));
    }
    sort_in_parts(tail);
    return tail;
}

/// Shows a run from its highest value down.
struct Falling {
    std::span<const double> values;

    [[nodiscard]] auto begin() const { return values.rbegin(); }
    [[nodiscard]] auto end() const { return values.rend(); }
    double operator[](std::size_t index) const { return values[values.size() - 1 - index]; }
};

}  // namespace

SortedRun sort_run(std::span<double> values) {
    sort_in_parts(values);
    const auto count = static_cast<double>(values.size());
    const double mean = std::reduce(values.begin(), values.end()) / count;
    const double squares = std::transform_reduce(values.begin(), values.end(), 0.0, std::plus(),
                                                 [mean](double value) { return square(value - mean); });
    return {values, {count, mean, squares}};
}

Moments moments_of(SortedRuns runs) {
    Moments all;
    for (const SortedRun& run : runs) all.merge(run.moments);
    return all;
}

std::vector<double> lowest_values(SortedRuns runs, std::size_t count) {
    auto tail = outermost(
        runs, count, [](std::span<const double> values) { return values; }, std::less());
    tail.resize(count);
    return tail;
}

std::vector<double> highest_values(SortedRuns runs, std::size_t count) {
    auto tail = outermost(
        runs, count, [](std::span<const double> values) { return Falling{values}; }, std::greater());
    tail.erase(tail.begin(), tail.end() - static_cast<std::ptrdiff_t>(count));
    return tail;
}

std::vector<std::size_t> counts_below(SortedRuns runs, std::span<const double> limits) {
    const auto count_in = [&](std::size_t first, std::size_t end) {
        mann::check_stop();
        std::vector<std::size_t> counts(limits.size());
        std::vector<std::size_t> places(limits.size());
        for (const SortedRun& run : runs.subspan(first, end - first)) {
            // All searches advance together and without branches, so that their waits for memory overlap.
            std::ranges::fill(places, 0);
            for (std::size_t left = run.values.size(); left > 1; left -= left / 2) {
                for (std::size_t i = 0; i < limits.size(); ++i)
                    places[i] +=
                        static_cast<std::size_t>(run.values[places[i] + left / 2] < limits[i]) * (left / 2);
            }
            for (std::size_t i = 0; i < limits.size(); ++i)
                counts[i] += places[i] + (run.values[places[i]] < limits[i] ? 1 : 0);
        }
        return counts;
    };
    return mann::parallel_reduce(0, runs.size(), runs_between_checks, count_in,
                                 [](std::vector<std::size_t> sums, const std::vector<std::size_t>& more) {
                                     std::ranges::transform(sums, more, sums.begin(), std::plus());
                                     return sums;
                                 });
}

}  // namespace spinwind
