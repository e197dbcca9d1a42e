#pragma once

#include <string>
#include <utility>
#include <vector>

#include "engine/measure/records/missing_codes.hpp"

namespace spinwind::measure {

/// What shows whether a column is in the unit that it is read in.
struct UnitEvidence {
    static constexpr std::size_t sample_size = 101;

    std::size_t not_zero = 0;
    Tally impossible;
    FoundCodes codes;
    std::vector<std::pair<double, Location>> sample;  ///< Of the impossible values, as they are written.

    void add_impossible(double written, const Location& where);
    void add(const UnitEvidence& later);
};

/// What was found in one channel, in all files of its source.
struct ChannelLog {
    std::vector<Unit> units;  ///< That it was read in.
    Tally unknown_unit, impossible;
    Tally unstated;  ///< The files that name no unit.
    FoundCodes codes;
    std::vector<Tally> corrected;  ///< By correction.

    /// A few impossible values are a sensor's faults. Many that another unit explains are a mistake, for
    /// which it throws InputError.
    void add(const UnitEvidence& evidence, const Unit& unit, const Channel& channel,
             const DataSource& source);

    /// What was found in the rows after they were read.
    void add(const ChannelLog& later);

    [[nodiscard]] bool is_energy() const { return !units.empty() && units.front().is_energy(); }

    void report(const Channel& channel, const DataSource& source, const SourceNotes& notes) const;
};

/// As in "data.units.power".
[[nodiscard]] std::string units_key(const DataSource& source, const Channel& channel);

}  // namespace spinwind::measure
