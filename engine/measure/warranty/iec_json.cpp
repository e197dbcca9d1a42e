#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/io/yaml/json.hpp"
#include "engine/measure/warranty/warranted_file.hpp"

namespace spinwind::measure {
namespace {

/// A value, with the path to it for messages. Such files often have only one line.
struct JsonPlace {
    const Json* json;
    std::string source, path;

    [[nodiscard]] Location where() const { return {path.empty() ? source : source + ": " + path}; }
    [[noreturn]] void fail(const std::string& complaint) const { throw InputError(where(), complaint); }

    template <class Value>
    [[nodiscard]] const Value& as(const char* expected) const {
        const auto* value = std::get_if<Value>(&json->value);
        if (value == nullptr)
            fail(fmt::format("IEC 61400-16 requires {} here. Correct the value.", expected));
        return *value;
    }
    [[nodiscard]] double number() const { return as<double>("a number"); }
    [[nodiscard]] const std::string& text() const { return as<std::string>("a text"); }
    [[nodiscard]] std::size_t size() const { return as<Json::List>("a list").size(); }
    [[nodiscard]] bool has(const char* key) const { return json->find(key) != nullptr; }

    [[nodiscard]] JsonPlace at(const char* key) const {
        if (!has(key))
            fail(fmt::format("the key {} is missing, but IEC 61400-16 requires it here. Check the file.",
                             key));
        return {json->find(key), source, path_below(path, key)};
    }
    [[nodiscard]] JsonPlace item(std::size_t index) const {
        return {&as<Json::List>("a list").at(index), source, fmt::format("{}[{}]", path, index)};
    }
    [[nodiscard]] std::vector<JsonPlace> items() const {
        return gather(indices(size()), [this](std::size_t index) { return item(index); });
    }

    /// Of one number, or of an object with min and max.
    [[nodiscard]] Limits range() const {
        return has("min") ? Limits{at("min").number(), at("max").number()} : Limits{number(), number()};
    }
};

/// A dimension of the power's array.
struct PowerAxis {
    std::string label;
    std::vector<Limits> values;
};

/// `fixed` gets the air density, if that is the same throughout.
std::vector<PowerAxis> axes_of(const JsonPlace& parameters, WarrantedTable& fixed) {
    std::map<double, PowerAxis> by_place;
    std::size_t count = 0;
    for (const JsonPlace& parameter : parameters.items()) {
        const std::string label = parameter.at("label").text();
        if (parameter.has("axis")) {
            by_place[parameter.at("axis").number()] = {
                label, gather(parameter.at("values").items(), &JsonPlace::range)};
            ++count;
        } else if (label == "air-density") {
            fixed.density = (parameter.has("value") ? parameter.at("value") : parameter).range();
        }
    }
    for (std::size_t axis_index = 0; axis_index < count; ++axis_index) {
        if (!by_place.contains(static_cast<double>(axis_index)))
            parameters.fail("the axes must be numbered from 0, each once. Correct them.");
    }
    auto axes = gather(by_place, [](const auto& entry) { return entry.second; });
    if (std::ranges::count(axes, "wind-speed", &PowerAxis::label) != 1)
        parameters.fail("one axis must have the label wind-speed. Correct them.");
    return axes;
}

double value_at(JsonPlace array, const std::vector<PowerAxis>& axes,
                const std::vector<std::size_t>& position) {
    for (std::size_t axis = 0; axis < axes.size(); ++axis) {
        if (array.size() != axes[axis].values.size())
            array.fail(fmt::format("this list has {}, but the axis {} has {}. Correct one of them.",
                                   counted(array.size(), "value"), in_quotes(axes[axis].label),
                                   axes[axis].values.size()));
        array = array.item(position[axis]);
    }
    return array.number();
}

/// Goes through the axes from the next one on. The tables are told apart by all but the wind speed.
void add_points(const JsonPlace& mode, const std::vector<PowerAxis>& axes, std::vector<std::size_t> position,
                const WarrantedTable& conditions,
                std::map<std::vector<std::size_t>, WarrantedTable>& tables) {
    if (position.size() == axes.size()) {
        const std::size_t wind = std::ranges::find(axes, "wind-speed", &PowerAxis::label) - axes.begin();
        const Limits speeds = axes[wind].values[position[wind]];
        const double power = value_at(mode.at("power"), axes, position);
        const bool has_thrust = mode.has("thrust_coefficient") && mode.at("thrust_coefficient").size() > 0;
        const double thrust = has_thrust ? value_at(mode.at("thrust_coefficient"), axes, position) : no_value;
        position[wind] = 0;
        tables.try_emplace(position, conditions)
            .first->second.add_point((speeds.low + speeds.high) / 2, power, thrust, mode.where());
        return;
    }
    const PowerAxis& axis = axes[position.size()];
    position.push_back(0);
    for (const Limits value : axis.values) {
        WarrantedTable own = conditions;
        if (axis.label == "air-density") {
            if (!is_within({0.5, 2}, value.low))
                mode.at("parameters").fail("an air density is outside 0.5 to 2 kg/m³. Correct it.");
            own.density = value;
        } else if (axis.label != "wind-speed" && axis.values.size() > 1) {
            own.conditions[axis.label] = value;
        }
        add_points(mode, axes, position, own, tables);
        ++position.back();
    }
}

JsonPlace chosen_mode(const JsonPlace& curves, std::string mode) {
    const auto modes = curves.at("operating_modes").items();
    if (modes.empty()) curves.fail("there is no operating mode. Check the file.");
    if (mode.empty() && modes.size() > 1 && curves.has("default_operating_mode_label"))
        mode = curves.at("default_operating_mode_label").text();
    return modes[index_of_mode(
        mode, gather(modes, [](const JsonPlace& one) { return one.at("label").text(); }), curves.source)];
}

}  // namespace

WarrantedFile parse_iec_json(const std::string& text, const std::string& source, const std::string& mode) {
    const Json json = parse_json(text, source);
    const JsonPlace root{&json, source, ""};
    const JsonPlace chosen = chosen_mode(root.at("power_curves"), mode);
    const JsonPlace turbine = root.at("turbine");
    WarrantedFile file{
        source, fmt::format("{}, mode {}", turbine.at("model_name").text(), chosen.at("label").text())};
    file.rotor_diameter = turbine.at("rotor_diameter").number();
    for (const JsonPlace& cut : chosen.has("cuts") ? chosen.at("cuts").items() : std::vector<JsonPlace>{}) {
        if (cut.at("cut_type").text() == "high-cut-out")
            file.cut_out = std::fmin(file.cut_out, cut.at("wind_speed").number());
    }
    WarrantedTable fixed;
    const auto axes = axes_of(chosen.at("parameters"), fixed);
    if (fixed.density.low < 0.5 || fixed.density.low > 2)
        chosen.at("parameters").fail("the air density is outside 0.5 to 2 kg/m³. Correct it.");
    std::map<std::vector<std::size_t>, WarrantedTable> tables;
    add_points(chosen, axes, {}, fixed, tables);
    double highest = 0;
    for (const auto& [position, table] : tables) highest = std::max(highest, std::ranges::max(table.power.y));
    // The schema describes the power as in kW, but its examples have W, as the rated power has.
    const bool is_in_watts = highest > turbine.at("rated_power").number() / 30;
    for (auto& [position, table] : tables) {
        for (double& power : table.power.y) power /= is_in_watts ? 1000 : 1;
        file.tables.push_back(std::move(table));
    }
    return file;
}

}  // namespace spinwind::measure
