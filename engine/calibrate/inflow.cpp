#include "engine/calibrate/inflow.hpp"

#include <fmt/format.h>

#include <cmath>

namespace spinwind {

Dataset inflow_results(const Setting& root, SampleTable& table) {
    const double inflow_angle = radians(root.number_if_given("inflow_angle_deg"));
    table.require({SampleTable::v1, SampleTable::v2, SampleTable::v3});
    if (std::isnan(inflow_angle)) table.require({SampleTable::inflow_angle});
    const Conversion unit({1, 1, 0});
    Moments k_alpha;
    Moments k1;
    while (table.next_row()) {
        const double angle =
            std::abs(std::isnan(inflow_angle) ? table.number(SampleTable::inflow_angle) : inflow_angle);
        const auto [x, y, z] = unit.wind(table.path_speeds(), {});
        if (!table.is_whole({x, angle})) continue;
        if (x <= 0)
            throw InputError(table.reader().where(),
                             "the mean path speed is not positive. Check the signs of the path speeds.");
        if (angle >= radians(1)) k_alpha.add(std::hypot(y, z) / x / std::tan(angle));
        if (const double free = table.number(SampleTable::reference); free > 0)
            k1.add(x / (free * std::cos(angle)));
    }
    if (k_alpha.count == 0)
        table.fail("no row has an inflow angle of 1° or more. Add rows at a larger angle, such as 10°.");

    if (const double scatter = k_alpha.standard_deviation() / k_alpha.mean; scatter > 0.05) {
        table.warn(
            fmt::format("k_alpha varies by {:.0f} % between the rows. Use whole revolutions, and "
                        "angles at which the flow does not separate.",
                        100 * scatter));
    }

    Dataset dataset = table.start_results("inflow calibration");
    dataset.add_number("f_alpha", "1", "factor on the k_alpha that was set in the box",
                       k_alpha.mean / root["k_alpha"].number());
    dataset.add_number("k_alpha", "1", "calibrated k_alpha", k_alpha.mean);
    dataset.add_number("k_alpha_scatter", "1", "standard deviation of k_alpha over the rows",
                       k_alpha.standard_deviation());
    if (k1.count > 0) dataset.add_number("k1", "1", "calibrated k1", k1.mean);
    return dataset;
}

}  // namespace spinwind
