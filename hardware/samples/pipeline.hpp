#pragma once

#include <functional>

#include "hardware/samples/clock_filter.hpp"
#include "hardware/samples/signal_path.hpp"
#include "hardware/samples/value_filter.hpp"
#include "hardware/telegram/line_splitter.hpp"
#include "hardware/telegram/torn_end.hpp"

namespace spinwind {

inline constexpr std::size_t max_telegram_bytes = 4096;

/// The one way from bytes to samples, for live data and for logs: lines, telegrams, the signal path, and the
/// filters of the clock and of the values.
class Pipeline {
public:
    /// Telegrams with neither a stamp nor an arrival time are counted from `start`, one step for each line.
    /// `by_arrival` says that they have arrival times, which come in bursts.
    Pipeline(const SensorBox& box, SampleSink& sink, Time start, bool by_arrival);

    /// Bytes as they came from a link, and where they are recorded.
    void feed(std::string_view bytes, Time arrival, LogPlace place);
    /// The link was opened or lost, so the line under way is cut off and the next may lack its start.
    void interrupt(LogPlace place);

    /// A line of a plain log. One that lacks its line end is read unless its last field may be cut short.
    void take_line(std::string_view line, LogPlace place, bool is_ended = true);

    /// Decides on all that is held back.
    void finish();

    /// Sees each sample before the filters, which hold some back.
    std::function<void(const Sample&)> watch;

private:
    void take(std::string_view line, std::optional<Time> arrival, LogPlace place);

    const SensorBox* box_;
    SignalPath path_;
    ValueFilter values_;
    ClockFilter clock_;
    LineSplitter splitter_{max_telegram_bytes};
    Telegram telegram_;
    Time start_;
    LogPlace last_fed_;
    std::uint64_t sequence_ = 0;
    TornEnd torn_end_;
    std::size_t last_length_ = 0, telegram_length_ = 0;
    bool may_lack_start_ = false;
};

}  // namespace spinwind
