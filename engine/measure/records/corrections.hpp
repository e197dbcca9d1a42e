#pragma once

#include "engine/measure/records/channel_log.hpp"

namespace spinwind::measure {

/// Applies a channel's slopes and offsets, and only then takes out its impossible values: a logger's raw
/// values need not be possible ones. The rows have their times. Throws InputError.
void correct_values(const Channel& channel, const DataSource& source, const SourceClock& clock,
                    bool stamps_at_end, SourceRows& rows, ChannelLog& log);

/// Takes out what is impossible, once the energy has become power.
/// Throws InputError if most of it is, as with a meter's running total.
void check_power_from_energy(const Channel& channel, const DataSource& source, Series& power,
                             ChannelLog& log);

}  // namespace spinwind::measure
