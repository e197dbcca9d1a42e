#include "engine/measure/records/coverage.hpp"

#include <algorithm>
#include <utility>

#include "engine/core/gather.hpp"
#include "engine/measure/records/row_steps.hpp"

namespace spinwind::measure {
namespace {

bool is_alike(const RowPattern& one, const RowPattern& other, Duration period) {
    return is_same_step(one.step, other.step) &&
           (one.rows > 1 || 20 * std::chrono::abs(one.phase - other.phase) <= period);
}

/// Whether each period's own step can be trusted.
std::vector<bool> settled_steps(const std::vector<RowPattern>& patterns, Duration period) {
    std::vector<bool> is_settled(patterns.size());
    for (std::size_t first = 0, end = 0; first < patterns.size(); first = end) {
        while (end < patterns.size() && is_alike(patterns[first], patterns[end], period)) ++end;
        const bool is_off_grid = patterns[first].rows == 1 && 20 * patterns[first].phase > period;
        for (std::size_t i = first; i < end; ++i) is_settled[i] = end - first >= (is_off_grid ? 6 : 3);
    }
    return is_settled;
}

}  // namespace

RowPattern pattern_of(const std::vector<bool>& ticks, Duration tick, Duration period) {
    std::vector<std::int64_t> steps;
    const std::int64_t first = std::find(ticks.begin(), ticks.end(), true) - ticks.begin();
    for (std::int64_t place = first + 1, before = first; place < std::ssize(ticks); ++place) {
        if (ticks[place]) steps.push_back(place - std::exchange(before, place));
    }
    if (steps.empty()) return {1, period, first * tick};
    const auto middle = steps.begin() + (std::ssize(steps) - 1) / 2;
    std::ranges::nth_element(steps, middle);
    // Uneven rows that are no gap count with their mean step.
    std::int64_t sum = 0;
    std::int64_t count = 0;
    for (const std::int64_t step : steps) {
        if (step >= 2 * *middle) continue;
        sum += step;
        ++count;
    }
    return {steps.size() + 1, sum * tick / count, first * tick};
}

std::vector<Duration> row_times(const std::vector<RowPattern>& patterns, Duration period) {
    const auto is_settled = settled_steps(patterns, period);
    auto times = gather(patterns, &RowPattern::step);
    const bool has_settled = std::find(is_settled.begin(), is_settled.end(), true) != is_settled.end();
    const Duration quickest = times.empty() ? period : std::ranges::min(times);
    for (const bool forwards : {true, false}) {
        Duration around = has_settled ? period : quickest;
        for (std::size_t i = 0; i < times.size(); ++i) {
            const std::size_t place = forwards ? i : times.size() - 1 - i;
            if (is_settled[place]) around = patterns[place].step;
            if (!is_same_step(around, times[place])) times[place] = std::min(times[place], around);
        }
    }
    return times;
}

}  // namespace spinwind::measure
