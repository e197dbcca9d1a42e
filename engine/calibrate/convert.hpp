#pragma once

#include "engine/calibrate/sample_table.hpp"
#include "engine/core/statistics.hpp"

namespace spinwind {

enum class ConvertTo { wind, paths, calibrated };

struct ConvertSettings {
    ConvertTo target = ConvertTo::wind;
    /// One that is NaN is taken from the table's column of that name, row by row.
    SpinnerConstants constants{no_value, no_value, no_value};
    /// What the box was set to, for `calibrated`. A tilt of NaN is the same as the calibrated one.
    SpinnerConstants measured_with{1, 1, no_value};
};

/// The table as CSV, with the three resulting columns added or replaced. Throws InputError.
[[nodiscard]] std::string convert_samples(SampleTable& table, const ConvertSettings& settings);

}  // namespace spinwind
