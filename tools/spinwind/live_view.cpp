#include "tools/spinwind/live_view.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include "engine/run/standard_error.hpp"

namespace spinwind {

void LiveView::operator()(const Sample& sample, std::size_t left_out) {
    ++seen_;
    if (clock_.seconds() < next_) return;
    const bool on_terminal = isatty(STDERR_FILENO) == 1;
    next_ = clock_.seconds() + (on_terminal ? 0.25 : 60);
    const auto [speed, yaw, inclination] = sample.reading;
    // The cursor goes back to the line's start, so that any other message overwrites it.
    const auto line = fmt::format("{} {:5.2f} m/s  yaw {:6.1f}°  incl. {:5.1f}°  {} read, {} left out{}",
                                  time_text(sample.time, 0), speed, degrees(yaw), degrees(inclination), seen_,
                                  left_out, on_terminal ? "\x1b[K\r" : "\n");
    draw(line);
}

}  // namespace spinwind
