#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/io/files/xml.hpp"
#include "engine/io/table/number.hpp"
#include "engine/measure/warranty/warranted_file.hpp"

namespace spinwind::measure {
namespace {

struct WtgElement {
    XmlElement xml;
    std::string parent;
    Location where;

    /// NaN for an attribute that is absent.
    [[nodiscard]] double number(const char* attribute) const {
        const std::string text = xml[attribute];
        if (trimmed(text).empty()) return no_value;
        if (const auto value = parse_number(trimmed(text))) return *value;
        throw InputError(
            where, fmt::format("{} is {}, but must be a number with a decimal point. Correct it.", attribute,
                               in_quotes(text)));
    }
};

/// Each after those within it.
std::vector<WtgElement> elements_of_wtg(const std::string& text, const std::string& source) {
    // Expat allows nothing before the declaration.
    const std::size_t first = std::min(text.find('<'), text.size());
    const std::size_t lines_before = std::ranges::count(std::string_view(text).substr(0, first), '\n');
    std::vector<WtgElement> elements;
    const XmlWalk* reader = nullptr;
    XmlWalk walk(
        [&](const XmlElement& element, const std::string& parent) {
            elements.push_back({element, parent, Location{source, lines_before + reader->line()}});
            return true;
        },
        "UTF-8");
    reader = &walk;
    if (!walk.read(std::string_view(text).substr(first), true))
        throw InputError(
            {source, lines_before + walk.line()},
            fmt::format("this is not valid XML: {}. Save the file from WAsP again.", walk.fault()));
    if (elements.back().xml.name != "WindTurbineGenerator")
        throw InputError(
            {source},
            "this XML file has no WindTurbineGenerator, so it is not a WAsP .wtg file. Check its name.");
    return elements;
}

struct WtgTable {
    WarrantedTable curve;
    std::string comment;
    double cut_out = no_value;
};

using WtgMode = std::vector<WtgTable>;

std::vector<WtgTable> tables_of_wtg(const std::vector<WtgElement>& elements) {
    std::vector<WtgTable> tables;
    WtgTable table;
    for (const WtgElement& element : elements) {
        const std::string& name = element.xml.name;
        if (name == "DataPoint")
            table.curve.add_point(element.number("WindSpeed"), element.number("PowerOutput") / 1000,
                                  element.number("ThrustCoEfficient"), element.where);
        if (name == "Comments" && element.parent == "PerformanceTable")
            table.comment = trimmed(element.xml.text);
        if (name == "StartStopStrategy") table.cut_out = element.number("HighSpeedCutOut");
        if (name != "PerformanceTable") continue;
        const double density = element.number("AirDensity");
        if (!is_within({0.5, 2}, density))
            throw InputError(element.where,
                             "this PerformanceTable needs an AirDensity from 0.5 to 2 kg/m³. Correct it.");
        table.curve.density = {density, density};
        tables.push_back(std::exchange(table, WtgTable()));
    }
    return tables;
}

/// Each table goes to the first mode that lacks its air density and, if that is asked for, has its comment.
std::vector<WtgMode> modes_of(const std::vector<WtgTable>& tables, bool by_comment) {
    std::vector<WtgMode> modes;
    for (const WtgTable& table : tables) {
        const auto own = std::ranges::find_if(modes, [&](const WtgMode& mode) {
            return (!by_comment || mode.front().comment == table.comment) &&
                   std::ranges::none_of(mode, [&](const WtgTable& other) {
                       return other.curve.density.low == table.curve.density.low;
                   });
        });
        (own != modes.end() ? *own : modes.emplace_back()).push_back(table);
    }
    return modes;
}

}  // namespace

WarrantedFile parse_wtg(const std::string& text, const std::string& source, const std::string& mode) {
    const auto elements = elements_of_wtg(text, source);
    const auto tables = tables_of_wtg(elements);
    if (tables.empty())
        throw InputError({source}, "the file has no PerformanceTable. Save it from WAsP again.");
    // The comments of one mode's tables may differ too. So they count only where there is a choice.
    auto modes = modes_of(tables, false);
    if (modes.size() > 1 || !mode.empty()) modes = modes_of(tables, true);
    const auto names = gather(modes, [](const WtgMode& one) { return one.front().comment; });
    const WtgMode& chosen = modes[index_of_mode(mode, names, source)];
    const WtgElement& root = elements.back();
    return {source, root.xml["Description"] + (modes.size() > 1 ? ", " + chosen.front().comment : ""),
            gather(chosen, &WtgTable::curve), root.number("RotorDiameter"), chosen.front().cut_out};
}

}  // namespace spinwind::measure
