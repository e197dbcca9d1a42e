#include "engine/simulate/scenario/response_table.hpp"

#include <fmt/format.h>

#include <cmath>
#include <map>

#include "engine/core/angle.hpp"
#include "engine/io/table/table_reader.hpp"

namespace spinwind {

Curve read_response_table(const Columns& columns, std::vector<InputFile>& files_read, Monitor& monitor) {
    TableReader table(columns, {"angle_deg", "deviation"}, {}, {.monitor = &monitor});
    std::map<double, double> points;
    while (table.next_row()) {
        const double angle = table.number(0);
        const double deviation = table.number(1);
        const auto fail = [&table](const std::string& message) { throw InputError(table.where(), message); };
        if (std::isnan(angle) || std::isnan(deviation))
            fail("a value is missing. Fill it in, or remove the row.");
        if (std::abs(angle) > 180)
            fail(fmt::format("angle_deg is {}, beyond ±180. Count from the sensor's axis.", angle));
        if (std::abs(deviation) > 0.5) {
            fail(fmt::format("deviation is {}, beyond ±0.5. It is a fraction: write 2.5 % as 0.025.",
                             deviation));
        }
        if (!points.emplace(angle, deviation).second)
            fail(fmt::format("the angle {} comes twice. Average its rows.", angle));
    }
    if (points.size() < 2)
        throw InputError({columns.source},
                         "the table has fewer than two rows. Give one for each measured angle.");
    files_read.push_back({columns.source, table.checksum()});
    Curve curve;
    for (const auto& [angle, deviation] : points) {
        curve.x.push_back(radians(angle));
        curve.y.push_back(deviation);
    }
    return curve;
}

}  // namespace spinwind
