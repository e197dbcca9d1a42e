#include "engine/measure/warranty/warranted_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/io/files/text.hpp"
#include "engine/io/table/table_reader.hpp"

namespace spinwind::measure {
namespace {

/// Past any byte-order mark, spaces, and the zero bytes of UTF-16.
char first_sign(std::string_view bytes) {
    using namespace std::string_view_literals;
    const auto index = bytes.find_first_not_of(" \t\r\n\0\xef\xbb\xbf\xfe\xff"sv);
    return index == std::string_view::npos ? ' ' : bytes[index];
}

WarrantedFile read_warranted_table(const TableFile& file, Notes& notes) {
    enum Wanted { speed, power, thrust, density };
    TableReader table(file.open_only(),
                      {{"wind_speed_m_s", "power_kw", "thrust_coefficient", "density_kg_m3"}, 2},
                      {.monitor = &notes.monitor});
    std::map<double, std::vector<std::pair<std::array<double, 3>, Location>>> by_density;
    while (table.next_row()) {
        if (table.has(density) && !is_within(signal_kind("density")->possible, table.number(density)))
            throw InputError(table.where(),
                             "density_kg_m3 must be a number from 0.6 to 1.7. Correct the cell.");
        by_density[table.has(density) ? table.number(density) : 0].emplace_back(
            std::array{table.number(speed), table.number(power), table.number(thrust)}, table.where());
    }
    WarrantedFile curves{table.where().source};
    for (auto& [stated, rows] : by_density) {
        WarrantedTable& curve = curves.tables.emplace_back();
        if (table.has(density)) curve.density = {stated, stated};
        if (rows.front().first[0] > rows.back().first[0]) std::ranges::reverse(rows);
        for (const auto& [values, where] : rows) curve.add_point(values[0], values[1], values[2], where);
    }
    notes.files.push_back(file.input_file());
    return curves;
}

WarrantedFile read_any_format(const WarrantySettings& settings, Notes& notes) {
    const auto as_table = [&](const TableFile& file) {
        if (!settings.mode.empty())
            throw InputError({settings.file.source},
                             "a table has only one mode. Remove turbine.warranted_mode.");
        return read_warranted_table(file, notes);
    };
    if (settings.file.memory) return as_table(TableFile(settings.file));
    const std::string& source = settings.file.source;
    const SharedBytes bytes(source, 64 << 20);
    const TableFile file(bytes, source);
    char sign = first_sign(bytes.view);
    if (sign != '<' && lowercase(source).ends_with(".json")) sign = '{';
    if (sign != '{' && lowercase(source).ends_with(".wtg")) sign = '<';
    if (sign != '<' && sign != '{') return as_table(file);
    notes.files.push_back(file.input_file());
    return (sign == '<' ? parse_wtg : parse_iec_json)(decode_text(bytes.view, source, CodePages::detect),
                                                      source, settings.mode);
}

void compare_with_turbine(const WarrantedFile& file, const TestTurbine& turbine, Monitor& monitor) {
    double highest = 0;
    for (const auto& table : file.tables) highest = std::max(highest, std::ranges::max(table.power.y));
    const double ratio = highest / turbine.rated_power;
    if (ratio < 0.05 || ratio > 20)
        throw InputError({file.source}, fmt::format("the warranted curve reaches {:g} kW, but the turbine's "
                                                    "rated power is {:g} kW. Check the unit of its power: "
                                                    "a table has kW, and a .wtg file has W.",
                                                    highest, turbine.rated_power));
    std::vector<std::string> found;
    if (std::abs(ratio - 1) > 0.05)
        found.push_back(
            fmt::format("it reaches {:g} kW, and the rated power is {:g} kW", highest, turbine.rated_power));
    if (std::abs(file.rotor_diameter / turbine.rotor_diameter - 1) > 0.01)
        found.push_back(fmt::format("its rotor diameter is {:g} m, and the turbine's is {:g} m",
                                    file.rotor_diameter, turbine.rotor_diameter));
    if (!found.empty())
        monitor.warning(fmt::format("{}: the warranted curve may be for another turbine: {}.", file.source,
                                    joined(found, "; ")));
    if (file.cut_out < turbine.cut_out)
        monitor.warning(fmt::format(
            "{}: the warranted curve cuts out at {:g} m/s, so it is compared only up to there. Check "
            "turbine.cut_out_m_s, which is {:g}.",
            file.source, file.cut_out, turbine.cut_out));
}

}  // namespace

void WarrantedTable::add_point(double speed, double kilowatts, double thrust_coefficient,
                               const Location& where) {
    if (!is_within(possible_speed, speed))
        throw InputError(where, "the wind speed is missing, or is outside 0 to 75 m/s. Correct it.");
    if (!std::isfinite(kilowatts))
        throw InputError(
            where, fmt::format("there is no power at {:g} m/s. Fill it in, or remove the point.", speed));
    if (thrust_coefficient < 0 || thrust_coefficient > 5)
        throw InputError(
            where, fmt::format("the thrust coefficient at {:g} m/s is {:g}, which is impossible. Correct it.",
                               speed, thrust_coefficient));
    if (!power.x.empty() && speed == power.x.back() && kilowatts == power.y.back()) return;
    if (!power.x.empty() && speed <= power.x.back())
        throw InputError(where, fmt::format("the wind speed {:g} m/s follows {:g} m/s. Give one curve, with "
                                            "each wind speed once and in rising order.",
                                            speed, power.x.back()));
    power.x.push_back(speed);
    power.y.push_back(kilowatts);
    thrust.push_back(thrust_coefficient);
}

std::size_t index_of_mode(const std::string& mode, const std::vector<std::string>& names,
                          const std::string& source) {
    if (mode.empty() && names.size() == 1) return 0;
    const std::string wanted = lowercase(trimmed(mode));
    const auto is_named = [&wanted](const std::string& name) { return lowercase(name) == wanted; };
    if (!wanted.empty() && std::ranges::count_if(names, is_named) == 1)
        return std::ranges::find_if(names, is_named) - names.begin();
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (wanted == std::to_string(i + 1)) return i;
    }
    const auto choices = gather(indices(names.size()), [&names](std::size_t i) {
        return names[i].empty() ? std::to_string(i + 1)
                                : fmt::format("{} for {}", i + 1, in_quotes(names[i]));
    });
    throw InputError({source},
                     fmt::format("{}. Set turbine.warranted_mode to {}.",
                                 mode.empty() ? "the file has several operating modes"
                                              : "no single operating mode is named " + in_quotes(mode),
                                 joined(choices, ", or ")));
}

WarrantedFile read_warranted_file(const WarrantySettings& settings, const TestTurbine& turbine,
                                  Notes& notes) {
    WarrantedFile file = read_any_format(settings, notes);
    if (file.tables.empty() ||
        std::ranges::any_of(file.tables, [](const auto& table) { return table.power.x.size() < 2; }))
        throw InputError({file.source},
                         "a warranted curve needs the power at two or more wind speeds. Check the file.");
    compare_with_turbine(file, turbine, notes.monitor);
    return file;
}

}  // namespace spinwind::measure
