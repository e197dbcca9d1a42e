#include "hardware/samples/value_filter.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <span>

#include "engine/core/words.hpp"

namespace spinwind {

ValueFilter::ValueFilter(SampleSink& next, std::size_t frozen_samples, double spike)
    : SampleFilter(next),
      frozen_samples_(frozen_samples),
      spike_(spike),
      ring_(std::bit_ceil(frozen_samples + widest_spike + 2)) {}

void ValueFilter::add(const Sample& sample) {
    if (count_++ >= ring_.size()) release(recent(0));
    recent(0) = sample;
    for (std::size_t channel = 0; channel < 3 && count_ > 1; ++channel) check(channel);
}

void ValueFilter::check(std::size_t channel) {
    const double latest = recent(0).watched[channel];
    const double before = recent(1).watched[channel];
    const std::size_t repeats = repeats_[channel] = latest == before ? repeats_[channel] + 1 : 0;
    if (frozen_samples_ > 0 && repeats + 1 >= frozen_samples_) {
        for (std::size_t age = 0; age < (repeats + 1 == frozen_samples_ ? repeats : 1); ++age)
            recent(age).fault = Fault::frozen;
    }
    const double fall = before - latest;
    if (spike_ == 0 || !(std::abs(fall) > spike_)) return;
    for (std::size_t width = 1; width <= widest_spike && width + 1 < count_; ++width) {
        const double rise = recent(width).watched[channel] - recent(width + 1).watched[channel];
        if (recent(width + 1).fault == Fault::spike) return;  // these are the good samples between two spikes
        if (std::abs(rise) <= spike_ || rise * fall < 0) continue;
        for (std::size_t age = 1; age <= width; ++age) recent(age).fault = Fault::spike;
        return;
    }
}

void ValueFilter::release(const Sample& sample) {
    if (sample.fault == Fault::none) return pass(sample);
    const auto speeds = std::span(sample.watched).first(std::isnan(sample.watched[1]) ? 1 : 3);
    reject(sample.place, sample.fault,
           fmt::format("{} m/s at {}", joined_numbers(speeds, " "), time_text(sample.time, 3)));
}

void ValueFilter::finish() {
    for (std::size_t age = std::min(count_, ring_.size()); age-- > 0;) release(recent(age));
    count_ = 0;
}

}  // namespace spinwind
