#pragma once

#include <vector>

#include "engine/core/columns.hpp"
#include "engine/core/curve.hpp"
#include "engine/core/dataset.hpp"
#include "engine/core/error.hpp"

namespace spinwind {

/// A row of a wind tunnel's table of the lateral response.
struct ResponsePoint {
    double angle_deg, deviation;
    double wind_speed;  ///< NaN if the table does not give it.
    std::size_t line;
};

/// The rows that were measured at one wind speed, by rising angle.
struct ResponseRun {
    double wind_speed;  ///< Their mean. NaN for a table that is not divided by wind speed.
    std::vector<ResponsePoint> points;
};

/// From the columns angle_deg, deviation and perhaps wind_speed_m_s, in any order of rows. The runs are by
/// rising wind speed. Adds the file to `files_read`. Throws InputError.
[[nodiscard]] std::vector<ResponseRun> read_response_runs(const Columns& columns,
                                                          std::vector<InputFile>& files_read,
                                                          Monitor& monitor);

/// The deviation by the angle, at one or more wind speeds (Pedersen and Gómez Arranz 2018, section 7.3.3).
struct ResponseTable {
    std::vector<double> wind_speeds;
    std::vector<Curve> curves;

    /// Linear between the measured wind speeds, and held beyond them.
    [[nodiscard]] Curve at(double wind_speed) const;
};

/// As `read_response_runs`, but each angle may come only once at a wind speed.
[[nodiscard]] ResponseTable read_response_table(const Columns& columns, std::vector<InputFile>& files_read,
                                                Monitor& monitor);

}  // namespace spinwind
