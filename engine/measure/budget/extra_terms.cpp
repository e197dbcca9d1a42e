#include "engine/measure/budget/extra_terms.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/curve.hpp"
#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/io/table/table_reader.hpp"

namespace spinwind::measure {
namespace {

struct SizeBySpeed {
    Curve curve;
    bool is_percent;
};

SizeBySpeed read_sizes(const Columns& file, double largest_value, Notes& notes) {
    enum Wanted { speed, percent, value };
    TableReader table(file, {"wind_speed_m_s"}, {"percent", "value"});
    if (table.has(percent) == table.has(value))
        throw InputError(
            {file.source},
            "the table needs one of the columns percent and value, beside wind_speed_m_s. Give only one.");
    const Wanted size = table.has(percent) ? percent : value;
    const double largest = size == percent ? 100 : largest_value;
    std::map<double, double> points;
    while (table.next_row()) {
        if (!(table.number(speed) >= 0 && table.number(speed) <= possible_speed.high))
            throw InputError(table.where(),
                             fmt::format("wind_speed_m_s must be a number from 0 to {:g}. Correct the cell.",
                                         possible_speed.high));
        // A spreadsheet's cell of 0.5 % is read as the fraction 0.005.
        const bool has_percent_sign = table.cells()[table.place_of(size)].ends_with('%');
        const double given = table.number(size) * (has_percent_sign ? 100 : 1);
        if (!(given >= 0 && given <= largest) || (has_percent_sign && size == value))
            throw InputError(table.where(),
                             fmt::format("{} must be a number from 0 to {:g}. Correct the cell.",
                                         size == percent ? "percent" : "value", largest));
        if (!points.emplace(table.number(speed), given).second)
            throw InputError(table.where(),
                             fmt::format("the wind speed {:g} m/s comes twice. Remove one of its rows.",
                                         table.number(speed)));
    }
    if (points.empty())
        throw InputError({file.source},
                         "the table has no rows. Give the uncertainty at one or more wind speeds.");
    notes.files.push_back(table.input_file());
    return {{gather(points, [](const auto& point) { return point.first; }),
             gather(points, [](const auto& point) { return point.second; })},
            size == percent};
}

unsigned parts_for(ExtraTerm::Of of) {
    if (of == ExtraTerm::Of::reference_speed) return part_of::mast | part_of::lidar;
    return of == ExtraTerm::Of::spinner_speed ? part_of::spinner | part_of::later_campaign : part_of::power;
}

}  // namespace

Term users_term(const ExtraTerm& extra, Notes& notes) {
    const bool is_of_power = extra.of == ExtraTerm::Of::power;
    const SizeBySpeed sizes =
        extra.table ? read_sizes(*extra.table, is_of_power ? 50'000 : possible_speed.high, notes)
                    : SizeBySpeed{Curve::constant(extra.size), extra.is_percent};
    const auto [least, most] = std::ranges::minmax(sizes.curve.y);
    std::string text =
        least == most ? fmt::format("{:.3g}", least) : fmt::format("{:.3g} to {:.3g}", least, most);
    if (sizes.is_percent) text += is_of_power ? " % of P" : " % of U";
    if (!sizes.is_percent) text += is_of_power ? " kW" : " m/s";
    const auto size = [sizes, is_of_power](const TermPoint& at) {
        const double whole = is_of_power ? std::abs(at.power) : at.speed;
        return sizes.curve(at.speed) * (sizes.is_percent ? whole / 100 : 1);
    };
    return {identifier(extra.name),
            extra.name,
            extra.distribution,
            parts_for(extra.of),
            {},
            size,
            [text](const UncertaintySettings& /*given*/) { return text; }};
}

}  // namespace spinwind::measure
