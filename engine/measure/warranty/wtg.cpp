#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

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
            "this XML file has no WindTurbineGenerator, so it is no WAsP .wtg file. Check its name.");
    return elements;
}

}  // namespace

/// A table belongs to the first mode that lacks its air density.
WarrantedFile parse_wtg(const std::string& text, const std::string& source, const std::string& mode) {
    const auto elements = elements_of_wtg(text, source);
    std::vector<WarrantedFile> modes;
    std::vector<std::string> names;
    WarrantedTable table;
    std::string comment;
    double cut_out = no_value;
    for (const WtgElement& element : elements) {
        const std::string& name = element.xml.name;
        if (name == "DataPoint")
            table.add_point(element.number("WindSpeed"), element.number("PowerOutput") / 1000,
                            element.number("ThrustCoEfficient"), element.where);
        if (name == "Comments" && element.parent == "PerformanceTable") comment = trimmed(element.xml.text);
        if (name == "StartStopStrategy") cut_out = element.number("HighSpeedCutOut");
        if (name != "PerformanceTable") continue;
        const double density = element.number("AirDensity");
        if (!is_within({0.5, 2}, density))
            throw InputError(element.where,
                             "this PerformanceTable needs an AirDensity from 0.5 to 2 kg/m³. Correct it.");
        table.density = {density, density};
        auto own = std::ranges::find_if(modes, [density](const WarrantedFile& file) {
            return std::ranges::none_of(
                file.tables, [density](const auto& other) { return other.density.low == density; });
        });
        if (own == modes.end()) {
            own = modes.insert(own, WarrantedFile{source});
            own->cut_out = cut_out;
            names.push_back(comment);
        }
        own->tables.push_back(std::exchange(table, {}));
        comment.clear();
    }
    if (modes.empty())
        throw InputError({source}, "the file has no PerformanceTable. Save it from WAsP again.");
    const std::size_t place = place_of_mode(mode, names, source);
    WarrantedFile& file = modes[place];
    file.title = elements.back().xml["Description"] + (modes.size() > 1 ? ", " + names[place] : "");
    file.rotor_diameter = elements.back().number("RotorDiameter");
    return file;
}

}  // namespace spinwind::measure
