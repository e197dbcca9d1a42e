#pragma once

#include <deque>
#include <map>
#include <optional>

#include "hardware/samples/sample_sink.hpp"

namespace spinwind {

/// Lets no moment count twice, and lists gaps. A stamp that does not follow the one before is judged by the
/// stamps after it: if they go on from it, the clock was set or there is a gap; if not, it is a stray.
class ClockFilter final : public SampleFilter {
public:
    /// `slack` is how much later than one `step` a stamp may come, and `per_stamp` how many may be equal.
    ClockFilter(SampleSink& next, Duration step, Duration slack, std::size_t per_stamp)
        : SampleFilter(next), step_(step), slack_(slack), per_stamp_(per_stamp) {}

    void add(const Sample& sample) override;
    void finish() override;

private:
    [[nodiscard]] bool follows(Time time) const;
    [[nodiscard]] bool is_covered(Time time) const;
    [[nodiscard]] bool is_stray(Time time) const;
    void decide();
    void accept(const Sample& sample);

    Duration step_, slack_;
    std::size_t per_stamp_;
    std::deque<Sample> held_;

    bool started_ = false;
    Time run_start_, last_;  ///< Of the stretch of time that is being covered.
    std::uint64_t last_sequence_ = 0;
    std::size_t on_last_stamp_ = 0;
    std::map<Time, Time> covered_;  ///< The earlier stretches' ends by their starts.
    Time next_covered_ = Time::max();
};

}  // namespace spinwind
