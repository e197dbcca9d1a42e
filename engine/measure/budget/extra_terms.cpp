#include "engine/measure/budget/extra_terms.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "engine/core/curve.hpp"
#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/io/table/table_reader.hpp"
#include "engine/io/table/units.hpp"

namespace spinwind::measure {
namespace {

struct SizeBySpeed {
    Curve curve;
    bool is_percent;
};

/// The unit that a row of units gives to a column, or else the first of the `allowed` ones.
Unit stated_unit(const TableReader& table, std::size_t wanted, const std::vector<Unit>& allowed) {
    const std::size_t column = table.index_of(wanted);
    const std::string& name = table.names()[column];
    const auto refusal = [&](std::size_t line, std::string_view unit) {
        return InputError(
            {table.where().source, line},
            fmt::format(
                "column {} is in {}, which does not fit this term. Use {}.", in_quotes(name), in_quotes(unit),
                joined(gather(allowed, [](const Unit& one) { return std::string(one.name); }), " or ")));
    };
    for (const auto& [line, cells] : table.header().unit_rows) {
        if (column >= cells.size() || cells[column].find_first_not_of("[(- )]") == std::string::npos)
            continue;
        const auto unit = unit_spelled(allowed.front().dimension, cells[column]);
        if (!unit || std::ranges::count(allowed, unit->name, &Unit::name) == 0)
            throw refusal(line, cells[column]);
        return *unit;
    }
    // The reader finds a column also if m/s follows its name.
    if (allowed.front().dimension != Dimension::speed && unit_in_name(Dimension::speed, name))
        throw refusal(table.header().line, "m/s");
    return allowed.front();
}

SizeBySpeed read_sizes(const Columns& file, Dimension dimension, Notes& notes) {
    enum Wanted { speed, percent, value };
    TableReader table(file, {"wind_speed_m_s"}, {"percent", "value"},
                      {.converts_units = true, .monitor = &notes.monitor});
    if (table.has(percent) == table.has(value))
        throw InputError({file.source},
                         "the table needs the column wind_speed_m_s, and either the column percent or the "
                         "column value, but not both.");
    const Wanted size = table.has(percent) ? percent : value;
    stated_unit(table, speed, {units_of(Dimension::speed).front()});  // refuses all but m/s
    const Unit size_unit = stated_unit(
        table, size, size == percent ? std::vector{Unit{Dimension::share, "%", ""}} : units_of(dimension));
    const double largest_value = dimension == Dimension::power ? 50'000 : possible_speed.high;
    const double largest = size == percent ? 100 : largest_value * size_unit.per_standard;
    std::map<double, double> points;
    while (table.next_row()) {
        if (!(table.number(speed) >= 0 && table.number(speed) <= possible_speed.high))
            throw InputError(table.where(),
                             fmt::format("wind_speed_m_s must be a number from 0 to {:g}. Correct the cell.",
                                         possible_speed.high));
        // A spreadsheet's cell of 0.5 % is read as the fraction 0.005.
        const bool has_percent_sign = table.cells()[table.index_of(size)].ends_with('%');
        if (has_percent_sign && size == value)
            throw InputError(table.where(), "the column value holds a percentage. Name that column percent.");
        const double number = table.number(size) * (has_percent_sign ? 100 : 1);
        if (!(number >= 0 && number <= largest))
            throw InputError(table.where(),
                             fmt::format("{} must be a number from 0 to {:g} {}. Correct the cell.",
                                         size == percent ? "percent" : "value", largest, size_unit.name));
        const double given = size == percent ? number : size_unit.to_standard(number);
        if (!points.emplace(table.number(speed), given).second)
            throw InputError(table.where(),
                             fmt::format("the wind speed {:g} m/s appears twice. Remove one of its rows.",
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
        extra.table ? read_sizes(*extra.table, is_of_power ? Dimension::power : Dimension::speed, notes)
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

void warn_of_terms_counted_twice(const Campaign& campaign, const TransferFunction& stored, Notes& notes) {
    if (campaign.transfer.second_turbine) return;  // another spinner has errors of its own
    for (const ExtraTerm& extra : campaign.uncertainty.extra) {
        const auto is_alike = [&extra](const auto& term) {
            return lowercase(term.first) == lowercase(identifier(extra.name));
        };
        if (extra.of == ExtraTerm::Of::spinner_speed &&
            std::ranges::any_of(stored.bins.front().stored_terms, is_alike))
            notes.monitor.warning(fmt::format(
                "the term {} counts twice, because the stored transfer function already includes it. If it "
                "is the same error in both campaigns, remove it from uncertainty.extra.",
                in_quotes(extra.name)));
    }
}

}  // namespace spinwind::measure
