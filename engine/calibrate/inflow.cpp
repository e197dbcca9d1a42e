#include "engine/calibrate/inflow.hpp"

#include <fmt/format.h>

namespace spinwind {

InflowCalibration calibrate_inflow(SampleTable& table, double inflow_angle) {
    table.require({SampleTable::v1, SampleTable::v2, SampleTable::v3});
    if (std::isnan(inflow_angle)) table.require({SampleTable::inflow_angle});
    const Conversion unit({1, 1, 0});
    InflowCalibration result;
    while (table.next_row()) {
        const double angle =
            std::abs(std::isnan(inflow_angle) ? table.number(SampleTable::inflow_angle) : inflow_angle);
        const auto [x, y, z] = unit.wind(table.path_speeds(), {});
        if (!table.is_whole({x, angle})) continue;
        if (x <= 0)
            throw InputError(table.reader().where(), "the mean path speed is not positive. Check the signs.");
        if (angle >= radians(1)) result.k_alpha.add(std::hypot(y, z) / x / std::tan(angle));
        if (const double free = table.number(SampleTable::reference); free > 0)
            result.k1.add(x / (free * std::cos(angle)));
    }
    if (result.k_alpha.count == 0)
        table.fail("no row has an inflow angle of 1° or more. Add one at 10°, say.");
    result.warnings = table.left_out();
    if (const double scatter = result.k_alpha.standard_deviation() / result.k_alpha.mean; scatter > 0.05) {
        result.warnings.push_back(
            fmt::format("k_alpha varies by {:.0f} % between the rows. Use whole revolutions, and "
                        "angles at which the flow does not separate.",
                        100 * scatter));
    }
    return result;
}

}  // namespace spinwind
