#pragma once

#include <cstdint>

#include "engine/core/written_time.hpp"

namespace spinwind {

/// A row's time as it is written, before the file's date order and time zone are applied.
struct RowStamp {
    static constexpr std::int32_t no_offset = INT32_MIN;

    ClockReadings clock;
    std::int32_t offset_minutes = no_offset;
    std::uint32_t line = 0;
};

}  // namespace spinwind
