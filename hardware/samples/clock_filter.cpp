#include "hardware/samples/clock_filter.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace spinwind {
namespace {

constexpr std::size_t look_ahead = 32;

}  // namespace

void ClockFilter::add(const Sample& sample) {
    if (held_.empty() && follows(sample.time)) return accept(sample);
    held_.push_back(sample);
    while (held_.size() > look_ahead || (!held_.empty() && follows(held_.front().time))) decide();
}

void ClockFilter::finish() {
    while (!held_.empty()) decide();
}

bool ClockFilter::follows(Time time) const {
    if (!started_ || time >= next_covered_) return false;
    return time == last_ ? on_last_stamp_ < per_stamp_ : time > last_ && time - last_ <= step_ + slack_;
}

bool ClockFilter::is_covered(Time time) const {
    const auto after = covered_.upper_bound(time);
    return (started_ && time >= run_start_ && time <= last_) ||
           (after != covered_.begin() && time <= std::prev(after)->second);
}

bool ClockFilter::is_stray(Time time) const {
    const Duration near = std::max<Duration>(std::chrono::minutes(1), 10 * step_);
    const auto later_within = [this](Time low, Time high) {
        return std::count_if(held_.begin() + 1, held_.end(),
                             [=](const Sample& s) { return s.time > low && s.time < high; });
    };
    const auto supporters = later_within(time - Duration(1), time + near);
    if (!started_)
        return held_.size() > 1 && (supporters == 0 || later_within(Time::min(), time) > supporters);
    // Two later stamps that go on from the last one, and belong before this one, outvote it.
    const bool is_ahead = time > last_;
    if (later_within(last_, is_ahead ? time : last_ + near) >= 2) return true;
    return supporters == 0 && (!is_ahead || time - last_ > near);
}

void ClockFilter::decide() {
    const Sample& sample = held_.front();
    const auto leave_out = [&](Fault fault, const char* reason) {
        if (sample.fault == Fault::none) reject(sample.place, fault, time_text(sample.time, 3) + reason);
    };
    if (follows(sample.time)) {
        accept(sample);
    } else if (is_covered(sample.time)) {
        leave_out(Fault::repeated_time, " lies in a time span that earlier telegrams already cover");
    } else if (is_closed(sample.time)) {
        leave_out(Fault::clock_jump, " lies before periods that are already written");
    } else if (is_stray(sample.time)) {
        leave_out(Fault::clock_jump, " fits neither the telegrams before it nor those after it");
    } else {
        // Lines that were left out for another fault explain as many missing samples.
        const Duration jump = sample.time - last_;
        const auto lines = static_cast<std::int64_t>(sample.sequence - last_sequence_);
        if (started_ && (jump.count() < 0 || jump > lines * step_ + slack_)) {
            reject(sample.place, Fault::gap,
                   fmt::format("the time jumps by {:g} s to {}; the telegram itself is used",
                               seconds_of(jump), time_text(sample.time, 3)));
        }
        const bool goes_on =
            started_ && jump.count() > 0 && jump < std::chrono::seconds(10) && sample.time < next_covered_;
        if (started_ && !goes_on) covered_[run_start_] = last_;
        if (!goes_on) run_start_ = sample.time;
        while (!covered_.empty() && is_closed(covered_.begin()->second)) covered_.erase(covered_.begin());
        const auto next = covered_.upper_bound(sample.time);
        next_covered_ = next == covered_.end() ? Time::max() : next->first;
        accept(sample);
    }
    held_.pop_front();
}

void ClockFilter::accept(const Sample& sample) {
    on_last_stamp_ = started_ && sample.time == last_ ? on_last_stamp_ + 1 : 1;
    started_ = true;
    last_ = sample.time;
    last_sequence_ = sample.sequence;
    if (sample.fault == Fault::none) pass(sample);
}

}  // namespace spinwind
