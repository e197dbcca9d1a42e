#include "engine/measure/records/coverage.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "engine/core/gather.hpp"
#include "engine/measure/records/row_steps.hpp"

namespace spinwind::measure {
namespace {

bool is_alike(const RowPattern& one, const RowPattern& other, Duration period) {
    return is_same_step(one.step, other.step) &&
           (one.rows > 1 || 20 * std::chrono::abs(one.phase - other.phase) <= period);
}

/// Periods in a row whose rows are alike.
struct Run {
    std::size_t first, end;
    Duration step;
};

std::vector<Run> runs_of(const std::vector<RowPattern>& patterns, Duration period) {
    std::vector<Run> runs;
    for (std::size_t first = 0, end = 0; first < patterns.size(); first = end) {
        std::vector<Duration> steps;
        for (; end < patterns.size() && is_alike(patterns[first], patterns[end], period); ++end)
            steps.push_back(patterns[end].step);
        const auto middle = steps.begin() + std::ssize(steps) / 2;
        std::ranges::nth_element(steps, middle);
        runs.push_back({first, end, *middle == period ? period : without_jitter(*middle)});
    }
    return runs;
}

/// The more a step is like the quickest, the more easily gaps give it by chance.
bool is_settled(const Run& run, const RowPattern& first, Duration quickest, Duration period) {
    const std::size_t length = run.end - run.first;
    if (is_same_step(run.step, quickest)) return true;
    if (run.step < 5 * quickest) return length >= 12 || (first.rows >= 5 && length >= 6);
    return length >= (first.rows == 1 && 20 * first.phase > period ? 6 : 3);
}

}  // namespace

RowPattern pattern_of(const std::vector<bool>& ticks, Duration tick, Duration period) {
    std::vector<std::int64_t> steps;
    const std::int64_t first = std::find(ticks.begin(), ticks.end(), true) - ticks.begin();
    for (std::int64_t index = first + 1, before = first; index < std::ssize(ticks); ++index) {
        if (ticks[index]) steps.push_back(index - std::exchange(before, index));
    }
    if (steps.empty()) return {1, period, first * tick};
    const std::size_t rows = steps.size() + 1;
    std::ranges::sort(steps);
    // Stamps in whole seconds give a step of 1.5 s as 1 and 2 in turn. Any other long step is a gap.
    const bool is_rounded = steps.back() == steps.front() + 1 && steps[steps.size() * 4 / 5] == steps.back();
    if (!is_rounded)
        std::erase_if(steps,
                      [low = steps[steps.size() / 5]](std::int64_t step) { return 10 * step > 17 * low; });
    return {rows, std::accumulate(steps.begin(), steps.end(), std::int64_t{0}) * tick / std::ssize(steps),
            first * tick};
}

std::vector<Duration> row_times(const std::vector<RowPattern>& patterns, Duration period) {
    auto runs = runs_of(patterns, period);
    if (runs.empty()) return {};
    const Duration quickest = std::ranges::min(runs, {}, [](const Run& run) {
                                  return std::pair(run.end - run.first < 3, run.step);
                              }).step;
    auto times = gather(patterns, &RowPattern::step);
    for (int direction = 0; direction < 2; ++direction) {
        Duration around = period;
        for (const Run& run : runs) {
            const bool settles = is_settled(run, patterns[run.first], quickest, period);
            if (settles) around = run.step;
            for (std::size_t index = run.first; index < run.end; ++index)
                times[index] =
                    settles || is_same_step(around, times[index]) ? around : std::min(times[index], around);
        }
        std::ranges::reverse(runs);
    }
    return times;
}

}  // namespace spinwind::measure
