#pragma once

#include <spinwind/monitor.hpp>
#include <string>

#include "engine/simulate/wind/series.hpp"
#include "mann/generate/measured_line.hpp"

namespace spinwind {

struct NamedLine {
    mann::MeasuredLine line;
    std::string name;  ///< For messages.
};

/// The time axis that the mean wind gives a box.
struct BoxClock {
    std::size_t planes;
    double wind_speed, rate;
};

struct SeriesTurns {
    bool align;   ///< Into the mean wind.
    bool mirror;  ///< v gets the other sign.
};

/// Fits a series to the planes of a box, and gives the line its values. Returns the note that says what was
/// done. Throws InputError.
[[nodiscard]] std::string take_series(const WindSeries& series, const BoxClock& clock, SeriesTurns turns,
                                      NamedLine& named, Monitor& monitor);

}  // namespace spinwind
