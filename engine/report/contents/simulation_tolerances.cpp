#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/report/contents/contents.hpp"
#include "engine/report/contents/simulation.hpp"

namespace spinwind::report {
namespace {

/// A row of tolerances.csv, in the unit that a fitter uses.
struct ShownTolerance {
    std::string source, unit, verdict;
    double now, largest, wind_speed, u_without;
    bool is_in_mounting;
};

std::vector<ShownTolerance> shown_tolerances(const Dataset& results) {
    const std::map<std::string, std::pair<const char*, double>> units{{"m", {"mm", 1000}},
                                                                      {"degree", {"°", 1}},
                                                                      {"m/s", {"m/s", 1}},
                                                                      {"percent", {"%", 1}},
                                                                      {"percent of U", {"% of U", 1}},
                                                                      {"factor", {"factor", 1}}};
    return gather(indices(results.texts("tolerance").size()), [&](std::size_t row) {
        const auto text = [&](const std::string& name) { return results.texts("tolerance_" + name).at(row); };
        const auto number = [&](const std::string& name) {
            return results.numbers("tolerance_" + name).at(row);
        };
        const auto [unit, scale] = units.at(text("unit"));
        return ShownTolerance{text("description"),       unit,
                              text("verdict"),           scale * number("now"),
                              scale * number("largest"), number("wind_speed"),
                              number("u_uhor_without"),  number("in_mounting") != 0};
    });
}

/// Two digits, and never more than the value, so that what is printed meets the target too.
Cell rounded_down(double value) {
    if (!(value > 0 && std::isfinite(value))) return plain(value);
    const double step = std::pow(10.0, std::floor(std::log10(value) + 1e-9) - 1);
    return uncertainty(std::floor(value / step + 1e-6) * step);
}

/// The half width of the rectangular distribution with this standard deviation.
double limit_of(double u) {
    return std::numbers::sqrt3 * u;
}

std::string target_sentence(const Dataset& results) {
    const auto speeds = results.numbers("wind_speed");
    const auto percents = percent_of(results.numbers("u_uhor"), speeds);
    const auto counts = results.numbers("in_target");
    std::vector<double> in_target;
    std::size_t worst = 0;
    for (std::size_t speed = 0; speed < speeds.size(); ++speed) {
        if (counts.at(speed) == 0) continue;
        if (in_target.empty() || percents[speed] > percents[worst]) worst = speed;
        in_target.push_back(speeds[speed]);
    }
    const bool is_everywhere = in_target.size() == speeds.size() && speeds.size() > 1;
    const double target = results.number("target");
    return fmt::format(
        "The target is a standard uncertainty u_Uhor of at most {:g} % at {}. With the scenario's inputs it "
        "is {}: u_Uhor reaches {:#.3g} %, at {:g} m/s.",
        target, is_everywhere ? "every simulated wind speed" : joined_numbers(in_target, ", ") + " m/s",
        percents[worst] <= target ? "met" : "not met", percents[worst], speeds[worst]);
}

std::string mounting_sentence(const ShownTolerance& mounting) {
    if (mounting.verdict == "none")
        return fmt::format(
            "No mounting can meet the target. Even with a perfect mounting, u_Uhor is {:#.3g} % at {:g} m/s.",
            mounting.u_without, mounting.wind_speed);
    if (std::isinf(mounting.largest))
        return "All errors of the mounting are 0 in the scenario, so a common factor on them has no effect.";
    return fmt::format(
        "The target is met if the five errors of the mounting are all at most {} times their present size.{}",
        rounded_down(mounting.largest).text,
        mounting.verdict == "unlimited" ? " No larger factor was tried." : "");
}

}  // namespace

std::vector<std::string> tolerance_sentences(const Dataset& results) {
    const auto rows = shown_tolerances(results);
    std::vector<std::string> sentences{target_sentence(results)};
    const auto hopeless = static_cast<std::size_t>(
        std::ranges::count(std::span(rows).first(rows.size() - 1), "none", &ShownTolerance::verdict));
    if (hopeless == rows.size() - 1) {
        sentences.emplace_back(
            "The target cannot be met by changing only one input. Several inputs must become smaller.");
    } else if (hopeless > 0) {
        sentences.push_back(
            fmt::format("For {} of the inputs, no value can meet the target, because the other inputs alone "
                        "already exceed it.",
                        hopeless));
    }
    sentences.push_back(mounting_sentence(rows.at(rows.size() - 1)));
    return sentences;
}

Table single_tolerances(const Dataset& results) {
    Table table{"The largest standard uncertainty of each input, if all others stay as they are",
                {"Input", "Unit", "Now", "Largest", "As a limit, ±", "Remark"},
                {},
                "Each row alone brings u_Uhor up to the target, so use only one row at a time. A limit of ±a "
                "corresponds to a standard uncertainty of a/√3. The numbers are rounded down. The target "
                "applies only to the wind speed. An error that hardly changes u_Uhor may still cause large "
                "errors in the yaw misalignment and the inclination."};
    const auto rows = shown_tolerances(results);
    for (const ShownTolerance& row : std::span(rows).first(rows.size() - 1)) {
        std::string remark = row.verdict == "unlimited" ? "larger values were not tried" : "";
        if (row.verdict == "none")
            remark = fmt::format("no value meets the target; at 0, u_Uhor is {:#.3g} %", row.u_without);
        table.rows.push_back(
            {{row.source},
             {row.unit},
             plain(row.now),
             rounded_down(row.largest),
             row.is_in_mounting && row.verdict == "limited" ? rounded_down(limit_of(row.largest)) : Cell{},
             {remark}});
    }
    return table;
}

Table mounting_instruction(const Dataset& results) {
    Table table{"A mounting that meets the target, for each of the three sensors",
                {"Error", "Unit", "Standard uncertainty", "Mount within ±"},
                {},
                "All five limits can be used at the same time. Each standard uncertainty is the scenario's "
                "value times the common factor, rounded down. The limit is √3 times the standard "
                "uncertainty, which assumes that the error may lie anywhere within the limit."};
    const auto rows = shown_tolerances(results);
    const double factor = rows.at(rows.size() - 1).largest;
    for (const ShownTolerance& row : rows) {
        if (!row.is_in_mounting || !std::isfinite(factor)) continue;
        table.rows.push_back({{row.source},
                              {row.unit},
                              rounded_down(factor * row.now),
                              rounded_down(limit_of(factor * row.now))});
    }
    return table;
}

void add_tolerances(const Dataset& results, Document& document) {
    document.answer.paragraphs.push_back(joined(tolerance_sentences(results), " "));
    document.answer.add(mounting_instruction(results));
    document.answer.add(single_tolerances(results));
}

}  // namespace spinwind::report
