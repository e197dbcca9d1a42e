#include "hardware/samples/pipeline.hpp"

#include <utility>

#include "engine/core/words.hpp"

namespace spinwind {
namespace {

bool uses_arrival(const SensorBox& box, bool by_arrival) {
    return by_arrival && !box.layout.has(field::time);
}

Duration slack_of(const SensorBox& box, bool by_arrival) {
    return std::max(box.step() / 2,
                    uses_arrival(box, by_arrival) ? std::chrono::seconds(2) : box.time_resolution);
}

std::size_t samples_per_stamp(const SensorBox& box, bool by_arrival) {
    if (uses_arrival(box, by_arrival)) return SIZE_MAX;
    return box.time_resolution > box.step() / 2 ? box.time_resolution / box.step() + 1 : 1;
}

std::string_view last_cell(std::string_view line, const TelegramLayout& layout) {
    return line.substr(line.rfind(layout.is_keyed() ? '=' : layout.separator) + 1);
}

/// Two or three telegrams that have run together took as many steps of time.
std::size_t telegrams_in(std::size_t length, std::size_t usual_length) {
    const std::size_t count = (2 * length + usual_length) / std::max<std::size_t>(2 * usual_length, 1);
    return count == 2 || count == 3 ? count : 1;
}

}  // namespace

Pipeline::Pipeline(const SensorBox& box, SampleSink& sink, Time start, bool by_arrival)
    : box_(&box),
      path_(box),
      values_(sink, box.frozen_samples, box.spike),
      clock_(values_, box.step(), slack_of(box, by_arrival), samples_per_stamp(box, by_arrival)),
      start_(start) {}

void Pipeline::feed(std::string_view bytes, Time arrival, LogPlace place) {
    last_fed_ = place;
    splitter_.feed(bytes, [&](std::string_view line) {
        if (std::exchange(may_lack_start_, false) && !line.empty()) {
            ++sequence_;
            clock_.reject(
                place, Fault::cut_off,
                "the link was just opened, so the start of this line may be missing: " + in_quotes(line));
        } else {
            take(line, arrival, place);
        }
    });
}

void Pipeline::interrupt(LogPlace place) {
    if (const std::string rest = splitter_.take_unfinished(); !trimmed(rest).empty()) {
        ++sequence_;
        clock_.reject(place, Fault::cut_off, "the link or the log ends in the middle of " + in_quotes(rest));
    }
    // A number that has lost its first digits is still a number; a stamp, a key or a prefix is not.
    const auto& layout = box_->layout;
    may_lack_start_ =
        layout.prefixes.empty() && !layout.is_keyed() && layout.entries.front().field < field::date;
}

void Pipeline::take_line(std::string_view line, LogPlace place, bool is_ended) {
    const auto& layout = box_->layout;
    const std::size_t length = last_cell(line, layout).size();
    if (!is_ended && length < last_length_ && layout.entries.back().field != field::ignore &&
        !trimmed(line).empty()) {
        ++sequence_;
        return clock_.reject(place, Fault::cut_off, "the log ends in the middle of " + in_quotes(line));
    }
    last_length_ = length;
    take(line, std::nullopt, place);
}

void Pipeline::take(std::string_view line, std::optional<Time> arrival, LogPlace place) {
    if (line.empty()) return;
    const auto problem = line.size() > max_telegram_bytes ? "the line is more than 4096 bytes long"
                                                          : parse_telegram(line, box_->layout, telegram_);
    if (problem && (trimmed(line).empty() || (sequence_ == 0 && line.starts_with('#')))) return;
    if (problem) {
        if (sequence_ > 0)
            sequence_ +=
                telegrams_in(line.size(), telegram_length_);  // titles above the first telegram take no time
        return clock_.reject(place, Fault::malformed, *problem + ": " + in_quotes(line));
    }
    if (const auto& layout = box_->layout; layout.entries.back().field < field::status &&
                                           torn_end_.is_torn(last_cell(line, layout), layout.decimal)) {
        ++sequence_;
        return clock_.reject(place, Fault::malformed,
                             "the line's last number is shorter than usual: " + in_quotes(line));
    }
    telegram_length_ = line.size();
    Sample sample;
    sample.place = place;
    sample.sequence = sequence_++;
    sample.time =
        telegram_.time
            ? *telegram_.time
            : arrival.value_or(start_ + duration_of(static_cast<double>(sample.sequence) / box_->rate));
    if (const auto cause = path_.measure(telegram_, sample)) {
        clock_.reject(place, sample.fault, *cause + ": " + in_quotes(line));
    } else if (watch) {
        watch(sample);
    }
    clock_.add(sample);
}

void Pipeline::finish() {
    interrupt(last_fed_);
    clock_.finish();
    values_.finish();
}

}  // namespace spinwind
