#include "engine/measure/records/row_steps.hpp"

#include <algorithm>

namespace spinwind::measure {
namespace {

/// Gaps in quick rows seldom give three steps of just ten minutes. Records of more than that are rare, and
/// gaps in ten-minute records are not.
std::size_t steps_as_proof(Duration step, Duration usual) {
    if (is_same_step(step, ten_minutes)) return step >= 5 * usual ? 3 : 12;
    return step < ten_minutes ? 12 : 24;
}

std::optional<std::pair<std::size_t, std::size_t>> bursts_within(Duration longest,
                                                                 std::span<const Time> times,
                                                                 bool come_every_ten_minutes) {
    constexpr std::size_t fewest_bursts = 10;
    std::size_t bursts = 0;
    std::pair<std::size_t, std::size_t> later_rows;
    for (std::size_t first = 0, end = 1; first < times.size(); first = end++) {
        while (end < times.size() && times[end] - times[end - 1] <= longest) ++end;
        if (times[end - 1] == times[first] || times[end - 1] - times[first] > longest) continue;
        if (come_every_ten_minutes &&
            (end == times.size() || !is_same_step(times[end] - times[first], ten_minutes)))
            continue;
        if (bursts++ == 0) later_rows.first = first + 1;
        later_rows.second += end - first - 1;
    }
    if (bursts < fewest_bursts || 2 * (bursts + later_rows.second) < times.size()) return std::nullopt;
    return later_rows;
}

}  // namespace

Duration without_jitter(Duration step) {
    if (step > std::chrono::minutes(2)) return std::chrono::round<std::chrono::minutes>(step);
    for (const int seconds : {1, 2, 5, 10, 15, 20, 30, 60, 120}) {
        if (20 * std::chrono::abs(step - std::chrono::seconds(seconds)) <= std::chrono::seconds(seconds))
            return std::chrono::seconds(seconds);
    }
    const Duration whole = std::chrono::round<std::chrono::seconds>(step);
    return 30 * std::chrono::abs(step - whole) <= step ? whole : step;
}

std::optional<Duration> usual_step(std::span<const Time> times) {
    std::vector<Duration> steps;
    steps.reserve(times.size());
    for (std::size_t i = 1; i < times.size(); ++i) {
        if (times[i] != times[i - 1]) steps.push_back(times[i] - times[i - 1]);
    }
    if (steps.empty()) return std::nullopt;
    const auto low = steps.begin() + static_cast<std::ptrdiff_t>(steps.size() / 5);
    std::ranges::nth_element(steps, low);
    if (*low > std::chrono::hours(1)) return std::nullopt;
    // With jitter the lower fifth lies a little below the true step, and the middle of its like does not.
    const auto alike =
        std::partition(low, steps.end(), [least = *low](Duration step) { return step < least * 3 / 2; });
    const auto middle = steps.begin() + std::max(low - steps.begin(), (alike - steps.begin() - 1) / 2);
    std::nth_element(low, middle, alike);
    return without_jitter(*middle);
}

std::vector<Stretch> stretches_of(std::span<const Time> times, Duration usual) {
    std::vector<Stretch> found;
    for (std::size_t first = 0, last = 1; last < times.size(); first = last++) {
        const Duration step = times[last] - times[first];
        const Duration tolerance = step / 20;
        while (last + 1 < times.size() && std::chrono::abs(times[last + 1] - times[last] - step) <= tolerance)
            ++last;
        const auto is_known = [step](const Stretch& other) { return is_same_step(other.step, step); };
        if (step > Duration{} && step < std::chrono::minutes(63) &&
            last - first >= steps_as_proof(step, usual) && std::ranges::none_of(found, is_known))
            found.push_back(
                {without_jitter((times[last] - times[first]) / static_cast<std::int64_t>(last - first)),
                 first});
    }
    std::ranges::sort(found, {}, &Stretch::step);
    return found;
}

std::optional<std::pair<std::size_t, std::size_t>> rows_in_bursts(std::span<const Time> times) {
    const auto within_seconds = bursts_within(std::chrono::seconds(30), times, false);
    return within_seconds ? within_seconds : bursts_within(ten_minutes / 4, times, true);
}

bool has_quicker_rows(std::span<const Time> times, Duration period) {
    for (std::size_t first = 0, last = 0; first < times.size(); first = ++last) {
        std::size_t steps = 0;
        for (; last + 1 < times.size() && is_within_period(times[last + 1] - times[last], period); ++last)
            steps += times[last + 1] != times[last] ? 1 : 0;
        // Two steps that fill a period are one extra row.
        if (steps > 2 || (steps == 2 && 4 * (times[last] - times[first]) < 3 * period)) return true;
    }
    return false;
}

}  // namespace spinwind::measure
