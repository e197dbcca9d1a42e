#include "engine/report/terminal/printout.hpp"

#include <stdexcept>

#include "engine/core/words.hpp"

namespace spinwind::report {
namespace {

Printout printout_of_kind(const Dataset& results) {
    const std::string kind = results.attribute_text("kind");
    if (kind == "simulation") return {simulation_summary(results)};
    if (kind == "sweep") return {sweep_summary(results)};
    if (kind == "estimate") return {estimate_summary(results)};
    if (kind == "campaign") return {campaign_summary(results)};
    if (kind == "fleet") return {fleet_summary(results)};
    if (kind == "comparison") return {comparison_summary(results)};
    if (kind == "validation") return {validation_summary(results)};
    if (kind == "zero wind calibration") return zero_wind_printout(results);
    if (kind == "wind tunnel calibration") return tunnel_printout(results);
    if (kind == "lateral calibration") return lateral_printout(results);
    if (kind == "internal calibration") return internal_printout(results);
    if (kind == "angle calibration") return angle_printout(results);
    if (kind == "inflow calibration") return inflow_printout(results);
    if (kind == "speed calibration") return speed_printout(results);
    if (kind == "box inspection") return inspection_printout(results);
    if (kind == "turbulence fit") return fit_printout(results);
    throw std::out_of_range("there is no printout for results of the kind " + kind);
}

}  // namespace

std::string paragraph_lines(const std::vector<std::string>& paragraphs) {
    constexpr std::size_t width = 100;
    std::string text;
    for (const std::string& paragraph : paragraphs) {
        std::size_t column = 0;
        std::string spaced = printable(paragraph);
        replace_all(spaced, " %", "\t%");  // stays with its number
        replace_all(spaced, " = ", "\t=\t");
        for (const std::string& word : split(spaced, ' ')) {
            const bool fits = column + 1 + word.size() <= width;
            if (column > 0) text += fits ? ' ' : '\n';
            column = (column > 0 && fits ? column + 1 : 0) + word.size();
            text += word;
        }
        text += '\n';
    }
    replace_all(text, "\t", " ");
    return text;
}

std::string printout(const Dataset& results) {
    return printout_of_kind(results).text;
}

std::string json_printout(const Dataset& results) {
    return json_text(
        printout_of_kind(results).json.add("warnings", Json::texts(results.optional_texts("warning"))));
}

}  // namespace spinwind::report
