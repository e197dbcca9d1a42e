#include "engine/report/formats/curve_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/angle.hpp"
#include "engine/core/curve.hpp"
#include "engine/core/gather.hpp"
#include "engine/io/yaml/json.hpp"
#include "engine/report/contents/energy.hpp"
#include "engine/report/formats/text.hpp"

namespace spinwind::report {
namespace {

/// What both formats hold.
struct ExportedCurve {
    std::vector<double> speeds, watts, thrusts{};
    std::string title{}, description{};
};

double rounded_to(double value, double steps_of_one) {
    return std::round(value * steps_of_one) / steps_of_one + 0.0;
}

/// The bins' means, and then the last power held up to cut-out, as for the extrapolated AEP. Empty if the
/// curve starts beyond that.
Curve exported_points(const Dataset& results, const std::string& curve) {
    const std::size_t index =
        std::ranges::find(results.texts("curve"), curve) - results.texts("curve").begin();
    const auto speeds = results.slice("curve_wind_speed", index);
    const auto powers = results.slice("curve_power", index);
    const double cut_out = results.number("cut_out");
    Curve points;
    const auto add = [&points](double speed, double power) {
        points.x.push_back(rounded_to(speed, 1e6));
        points.y.push_back(power);
    };
    double last_power = no_value;
    for (std::size_t bin = 0; bin < speeds.size(); ++bin) {
        if (!(speeds[bin] < cut_out - 1e-3)) continue;
        last_power = powers[bin];
        if (points.x.empty() || speeds[bin] > points.x.back() + 1e-3) add(speeds[bin], last_power);
    }
    if (points.x.empty()) return points;
    for (auto speed = static_cast<int>(points.x.back() + 1.25); speed < cut_out - 1e-3; ++speed)
        add(speed, last_power);
    add(cut_out, last_power);
    return points;
}

/// By momentum theory, Cp = 4a(1 − a)² and Ct = 4a(1 − a). A turbine gives about 80 % of that power.
double estimated_thrust(double cp) {
    constexpr double efficiency = 0.8;
    const double share_of_betz = std::clamp(std::isnan(cp) ? 0 : cp / efficiency * 27 / 16, 0.0, 1.0);
    const double induction = 4.0 / 3 * square(std::sin(std::asin(std::sqrt(share_of_betz)) / 3));
    return 4 * induction * (1 - induction);
}

ExportedCurve exported_curve(const Dataset& results, const std::string& curve) {
    const Curve points = exported_points(results, curve);
    const Curve warranted{results.optional_numbers("warranted_wind_speed"),
                          results.optional_numbers("warranted_thrust_coefficient")};
    const bool has_thrust = !warranted.y.empty() &&
                            std::ranges::none_of(warranted.y, [](double value) { return std::isnan(value); });
    const double wind_power =
        results.number("reference_density") / 2 * pi / 4 * square(results.number("rotor_diameter"));
    ExportedCurve exported{
        points.x, gather(points.y, [](double kilowatts) { return rounded_to(1000 * kilowatts, 1e3); })};
    for (std::size_t i = 0; i < points.x.size(); ++i) {
        const double speed = points.x[i];
        exported.thrusts.push_back(rounded_to(
            has_thrust ? warranted(speed)
                       : estimated_thrust(exported.watts[i] / (wind_power * speed * speed * speed)),
            1e4));
    }
    const bool is_simulated = results.attribute_number("simulated") != 0;
    exported.title = fmt::format("{}, {} curve{}", results.attribute_text("name"), curve,
                                 is_simulated ? " (simulated data)" : "");
    exported.description = fmt::format(
        "The {} power curve, measured with spinwind{}. {} The points are the bins' means. Above the last "
        "bin, its power is "
        "held up to cut-out. The thrust coefficients are NOT measured: they are {}.",
        curve, is_simulated ? " on SIMULATED data" : "", normalisation_words(results, curve),
        has_thrust ? "those of the warranted curve"
                   : "estimated from the power by momentum theory, with an efficiency of 0.8");
    return exported;
}

std::string attribute_or(const Dataset& results, const char* name, const std::string& otherwise) {
    return results.attributes.contains(name) ? results.attribute_text(name) : otherwise;
}

Json turbine_json(const Dataset& results) {
    constexpr std::size_t longest_name = 40;
    const std::string maker = attribute_or(results, "turbine_manufacturer", "not stated");
    const double blades = results.number("blades");
    Json turbine;
    turbine.add("manufacturer_name", maker)
        .add("manufacturer_display_name", shortened(maker, longest_name))
        .add("model_name",
             shortened(attribute_or(results, "turbine_model", attribute_or(results, "turbine", "not stated")),
                       longest_name))
        .add("model_description",
             fmt::format("The turbine of the campaign {}. Its drive type is not stated.{}",
                         results.attribute_text("name"),
                         std::isnan(blades) ? " The number of blades is assumed." : ""))
        .add("rated_power", 1000 * results.number("rated_power"))
        .add("rotor_diameter", results.number("rotor_diameter"))
        .add("number_of_blades", Json{static_cast<std::uint64_t>(std::isnan(blades) ? 3 : blades)})
        .add("drive_type", "other")
        .add("regulation_type", results.attribute_text("turbine_control"));
    if (const double height = results.number("hub_height"); !std::isnan(height))
        turbine.add("available_hub_heights", Json::numbers({height}));
    return turbine;
}

Json mode_json(const Dataset& results, const std::string& curve, const ExportedCurve& exported) {
    Json cuts;
    for (const auto& [type, speed] :
         {std::pair("low-cut-in", exported.speeds.front()), {"high-cut-out", exported.speeds.back()}})
        cuts.append(
            Json{}.add("cut_type", type).add("wind_speed", speed).add("period", results.number("averaging")));
    Json parameters;
    parameters.append(Json{}.add("label", "air-density").add("value", results.number("reference_density")));
    if (results.attributes.contains("reference_turbulence_intensity"))
        parameters.append(Json{}
                              .add("label", "turbulence-intensity")
                              .add("value", results.attribute_number("reference_turbulence_intensity")));
    parameters.append(Json{}
                          .add("label", "wind-speed")
                          .add("axis", Json{std::uint64_t{0}})
                          .add("values", Json::numbers(exported.speeds)));
    Json mode;
    mode.add("label", "measured")
        .add("name", "Measured, " + curve + " curve")
        .add("description", exported.description)
        .add("cuts", cuts)
        .add("parameters", parameters)
        .add("power", Json::numbers(exported.watts))
        .add("thrust_coefficient", Json::numbers(exported.thrusts));
    if (curve == "reference" && results.attributes.contains("rotor_equivalent"))
        mode.add("wind_speed_reference", Json{}.add("reference_type", "rotor-averaged"));
    return mode;
}

}  // namespace

std::vector<std::string> exported_curves(const Dataset& results) {
    if (!results.attributes.contains("turbine_control")) return {};
    auto curves = results.optional_texts("curve");
    std::erase_if(curves,
                  [&results](const std::string& curve) { return exported_points(results, curve).x.empty(); });
    return curves;
}

std::string to_wtg(const Dataset& results, const std::string& curve) {
    const ExportedCurve exported = exported_curve(results, curve);
    const double diameter = results.number("rotor_diameter");
    const double height = results.number("hub_height");
    std::string points;
    for (std::size_t i = 0; i < exported.speeds.size(); ++i)
        points += fmt::format(
            "      <DataPoint WindSpeed=\"{}\" PowerOutput=\"{:.3f}\" ThrustCoEfficient=\"{:.4f}\"/>\n",
            exported.speeds[i], exported.watts[i], exported.thrusts[i]);
    return fmt::format(
        R"(<?xml version="1.0" encoding="UTF-8"?>
<WindTurbineGenerator FormatVersion="1.01" Description="{0}" ManufacturerName="{1}" ReferenceURI="" RotorDiameter="{2}">
  <Comments>{3}{4}</Comments>
  <SuggestedHeights><Height>{5}</Height></SuggestedHeights>
  <PerformanceTable AirDensity="{6}" DataStatus="Unknown" DataSource="spinwind" ReferenceURI="" StationaryThrustCoEfficient="{7:.4f}">
    <StartStopStrategy LowSpeedCutOut="{8}" LowSpeedCutIn="{8}" HighSpeedCutIn="{9}" HighSpeedCutOut="{9}"/>
    <DataTable>
{10}    </DataTable>
  </PerformanceTable>
</WindTurbineGenerator>
)",
        xml_text(exported.title), xml_text(attribute_or(results, "turbine_manufacturer", "")), diameter,
        xml_text(exported.description),
        std::isnan(height) ? " The hub height is NOT known, and is given as one rotor diameter." : "",
        std::isnan(height) ? diameter : height, results.number("reference_density"), exported.thrusts.back(),
        exported.speeds.front(), exported.speeds.back(), points);
}

std::string to_iec_json(const Dataset& results, const std::string& curve) {
    const ExportedCurve exported = exported_curve(results, curve);
    Json metadata;
    for (const auto& [term, value] : {std::pair<const char*, std::string>("Format", "IEC61400-16-1"),
                                      {"Description", exported.title},
                                      {"Source", "spinwind " + results.attribute_text("program_version")}})
        metadata.append(Json{}.add("term", term).add("value", value));
    const Json modes = Json{}.append(mode_json(results, curve, exported));
    return json_text(
        Json{}
            .add("document", Json{}.add("metadata", metadata))
            .add("turbine", turbine_json(results))
            .add("power_curves",
                 Json{}.add("default_operating_mode_label", "measured").add("operating_modes", modes)));
}

}  // namespace spinwind::report
