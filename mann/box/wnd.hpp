#pragma once

#include <cstdint>

#include "mann/box/full_field.hpp"

/// Bladed's .wnd files, as OpenFAST reads them. docs/box-files.md has the layout.
namespace spinwind::mann {

/// What the .sum file beside it must say for the values to be read.
struct WndSummary {
    double wind_speed = 0;
    std::array<double, 3> intensities{};  ///< In per cent. They only scale the stored values.
    bool periodic = false;
    bool is_left_handed = false;  ///< v is stored with the other sign.
    bool is_clockwise = false;    ///< y falls within a row.
};

[[nodiscard]] WndSummary write_wnd(const Box& box, const RotorFrame& frame, std::int32_t seed,
                                   const ByteSink& write);

/// Without a summary, the file is taken as periodic and left-handed, as Bladed's own are. Throws
/// std::invalid_argument, with the cause, if the bytes are not a whole file, or do not fit the summary.
[[nodiscard]] FullField read_wnd(std::string_view bytes, const std::optional<WndSummary>& summary);

}  // namespace spinwind::mann
