#include "engine/measure/records/clock_lag.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "mann/simd/threads.hpp"

namespace spinwind::measure {
namespace {

constexpr int window_periods = 4320;  // 30 days of ten minutes
constexpr double fewest_changes = 50;

/// From one period to the next, and 0 where either is missing. The wind itself is too smooth to show a small
/// lag.
struct Changes {
    std::vector<float> values;
    double count = 0, norm = 0;
};

Changes changes_of(const Records& records, const Series& series, std::size_t first, std::size_t end) {
    Changes changes{std::vector<float>(1 + (records.times[end - 1] - records.times[first]) / records.period)};
    for (std::size_t row = first + 1; row < end; ++row) {
        const double change = series[row] - series[row - 1];
        if (std::isnan(change) || records.times[row] - records.times[row - 1] != records.period) continue;
        changes.values[(records.times[row] - records.times[first]) / records.period] =
            static_cast<float>(change);
        changes.norm += square(change);
        ++changes.count;
    }
    changes.norm = std::sqrt(changes.norm);
    return changes;
}

double correlation_at(const Changes& first, const Changes& other, int lag) {
    const auto overlap = static_cast<std::ptrdiff_t>(first.values.size()) - std::abs(lag);
    if (overlap <= 0) return 0;
    const auto start = first.values.begin() + std::max(0, -lag);
    return std::transform_reduce(start, start + overlap, other.values.begin() + std::max(0, lag), 0.0F) /
           (first.norm * other.norm);
}

/// Nothing if no lag gives a correlation beyond chance.
std::optional<int> best_lag(const Changes& first, const Changes& other, int widest) {
    const double count = std::min(first.count, other.count);
    if (count < fewest_changes || first.norm * other.norm == 0) return std::nullopt;
    const double unmoved = correlation_at(first, other, 0);
    std::pair best(unmoved, 0);
    for (int lag = -widest; lag <= widest; ++lag)
        best = std::max(best, {correlation_at(first, other, lag), lag});
    if (best.first < 5 / std::sqrt(count)) return std::nullopt;
    return 1 - best.first < 0.9 * (1 - unmoved) ? best.second : 0;
}

}  // namespace

ClockLag clock_lag(const Records& records, const Series& first, const Series& other) {
    const auto widest =
        static_cast<int>(std::clamp<std::int64_t>(std::chrono::hours(14) / records.period, 1, 150));
    const auto& times = records.times;
    ClockLag found;
    for (std::size_t start = 0, end = 0; start < times.size(); start = end) {
        mann::check_stop();
        end = std::ranges::lower_bound(times, times[start] + window_periods * records.period) - times.begin();
        const auto lag =
            best_lag(changes_of(records, first, start, end), changes_of(records, other, start, end), widest);
        found.checked |= lag.has_value();
        if (lag.value_or(0) == 0) continue;
        if (found.periods == 0) found = {true, *lag, times[start], {}};
        found.to = times[end - 1];
    }
    return found;
}

}  // namespace spinwind::measure
