#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/report/contents/contents.hpp"
#include "engine/report/contents/simulation.hpp"
#include "engine/report/contents/sweep.hpp"
#include "engine/report/formats/text.hpp"
#include "engine/report/terminal/printout.hpp"

namespace spinwind::report {
namespace {

std::string classes_text(const Dataset& results) {
    std::string text = fmt::format("{:<20}{:<17}{}\n", "Class index", "Standard error", "Worst case");
    for (std::size_t i = 0; i < results.texts("class").size(); ++i) {
        const auto of_class = [&](const char* name) { return results.numbers(name).at(i); };
        const double error = of_class("class_standard_error");
        text += fmt::format(
            "{:<20}{:<17}{:g} m/s, TI {:.3f}, inclination {:.3g}°, yaw {:.3g}°\n", index_words(results, i),
            std::isnan(error) ? "none" : fmt::format("{:.5f}", error), of_class("worst_wind_speed"),
            of_class("worst_turbulence_intensity"), of_class("worst_inclination"), of_class("worst_yaw"));
    }
    if (results.number("class_partial") != 0)
        text += "Partial: the wind speeds do not cover 4 to 16 m/s in steps of at most 1 m/s.\n";
    if (std::ranges::count(results.numbers("in_class_index"), 0) > 0)
        text += "A class is defined over 4 to 16 m/s, so the other wind speeds do not enter its index.\n";
    if (results.number("realisations") == 1) text += "One realisation gives no standard error.\n";
    if (has_temperature_class(results))
        text +=
            "Class C equals A and class D equals B, because a speed from times of flight does not depend on "
            "temperature.\n";
    return text;
}

/// At up to seven of the wind speeds.
std::string budget_row(const std::string& label, const std::vector<double>& values,
                       std::string (*cell)(double)) {
    const std::size_t columns = std::min<std::size_t>(values.size(), 7);
    std::string line = fmt::format("{:<36}", label);
    for (std::size_t i = 0; i < columns; ++i)
        line += fmt::format("{:>9}",
                            cell(values[i * (values.size() - 1) / std::max<std::size_t>(columns - 1, 1)]));
    return line + "\n";
}

std::string terms_text(const Dataset& results) {
    const auto millimetres = [](double value) {
        return fmt::format("{:.1f}", std::round(1e4 * value) / 10 + 0.0);
    };
    const auto& classes = results.texts("class");
    const std::size_t budget_class =
        std::ranges::find(classes, results.attribute_text("budget_class")) - classes.begin();
    std::string text = fmt::format("Budget of the horizontal wind speed in mm/s, for class {}\n",
                                   index_words(results, budget_class));
    text += budget_row("wind speed, m/s", results.numbers("wind_speed"),
                       [](double speed) { return fmt::format("{:g}", speed); });
    const auto sensors = results.numbers("term_sensors");
    for (std::size_t term = 0; term < sensors.size(); ++term) {
        const auto variables = split(results.texts("term_variables").at(term), ' ');
        const char* remark = static_cast<double>(variables.size()) < sensors[term] ? ", each" : "";
        for (const auto& name : variables)
            text += budget_row("  " + shortened(results.at(name).description + remark, 34),
                               results.numbers(name), millimetres);
    }
    return text + budget_row("u_Uhor", results.numbers("u_uhor"), millimetres);
}

std::string totals_text(const Dataset& results) {
    std::string text =
        "Combined standard uncertainties\n    m/s   u_Uhor, m/s   u_Uhor, %   yaw, °   inclination, °\n";
    const auto speeds = results.numbers("wind_speed");
    const auto u = results.numbers("u_uhor");
    const auto u_yaw = results.numbers("u_yaw");
    const auto u_inclination = results.numbers("u_inclination");
    for (std::size_t i = 0; i < speeds.size(); ++i)
        text += fmt::format("{:>7g}{:>14.4f}{:>12.2f}{:>9.2f}{:>17.2f}\n", speeds[i], u.at(i),
                            100 * u[i] / speeds[i], u_yaw.at(i), u_inclination.at(i));
    return text;
}

/// Texts are set flush left, and numbers flush right.
std::string table_lines(const Table& table) {
    constexpr std::size_t widest = 60;
    std::vector<std::string> lines(table.rows.size() + 1);
    for (std::size_t column = 0; column < table.header.size(); ++column) {
        std::vector texts{table.header[column]};
        for (const Cells& row : table.rows) texts.push_back(shortened(row.at(column).text, widest));
        const auto widths = gather(texts, [](const std::string& text) { return characters_of(text).size(); });
        const std::size_t width = std::ranges::max(widths);
        const bool is_right = table.holds_numbers(column);
        for (std::size_t line = 0; line < lines.size(); ++line) {
            const std::string gap(width - widths[line], ' ');
            lines[line] += (is_right ? gap + texts[line] : texts[line] + gap) + "  ";
        }
    }
    for (std::string& line : lines) line.erase(line.find_last_not_of(' ') + 1);
    return joined(lines, "\n") + "\n";
}

std::string tolerances_text(const Dataset& results) {
    std::string text = "\n" + paragraph_lines(tolerance_sentences(results));
    for (const Table& table : {mounting_instruction(results), single_tolerances(results)}) {
        if (!table.rows.empty()) text += "\n" + table.title + "\n" + table_lines(table);
    }
    return text;
}

std::string assumed_text(const Dataset& results) {
    if (!results.has("assumed_key")) return "";
    std::string text = "\nAssumed, because the scenario does not give them:\n";
    std::string line;
    for (const auto& key : results.texts("assumed_key")) {
        if (line.size() + key.size() > 98) text += std::exchange(line, "") + "\n";
        line += "  " + key;
    }
    return text + line + "\n";
}

}  // namespace

std::string simulation_summary(const Dataset& results) {
    return fmt::format(
        "{}\n\n{}\n{}\n{}{}{}{}", printable(results.attribute_text("name")), classes_text(results),
        terms_text(results), totals_text(results), results.has("tolerance") ? tolerances_text(results) : "",
        results.has("monte_carlo_trials") ? monte_carlo_summary(results) : "", assumed_text(results));
}

std::string sweep_summary(const Dataset& results) {
    constexpr std::size_t most_rows = 40;
    std::vector<TableColumn> columns{{"Variant", plain(results.numbers("variant"))}};
    std::ranges::copy(sweep_result_columns(results), std::back_inserter(columns));
    const auto keys = swept_keys(results);
    const auto values_of = [&keys](std::size_t variant) {
        return joined(gather(keys, [variant](const SweptKey& key) { return key.cells.at(variant).text; }),
                      "; ");
    };
    const auto& names = results.texts("variant_name");
    columns.push_back(is_grid(results)
                          ? TableColumn{"Values", words(gather(indices(names.size()), values_of))}
                          : TableColumn{"Name", words(names)});
    Table table = table_of("", columns);
    auto sentences = sweep_sentences(results);
    if (is_grid(results))
        sentences.insert(sentences.begin(), "The values in each variant's name are those of " +
                                                joined(gather(keys, &SweptKey::path), "; ") + ".");
    if (table.rows.size() > most_rows) {
        table.rows.resize(most_rows);
        sentences.insert(
            sentences.begin(),
            fmt::format("These are the first {} variants. The file sweep.csv lists all of them.", most_rows));
    }
    return fmt::format("{}\n\n{}\n{}{}", printable(results.attribute_text("name")), table_lines(table),
                       paragraph_lines(sentences), assumed_text(results));
}

std::string estimate_summary(const Dataset& results) {
    std::string text = fmt::format("{}: the scenario is valid.\n", printable(results.attribute_text("name")));
    const auto add = [&text](const char* label, const std::string& value) {
        text += fmt::format("  {:<15}{}\n", label, value);
    };
    const auto count = [&results](const char* name) {
        return static_cast<std::size_t>(results.number(name));
    };
    const char* bound = results.number("may_end_early") != 0 ? "at most " : "";
    const double seconds = results.number("core_time");
    if (results.has("variants")) {
        add("variants", std::to_string(count("variants")));
    } else {
        add("wind speeds", std::to_string(count("wind_speeds")));
        add("classes", fmt::format("{}, with {} conditions each", count("classes"), count("conditions")));
        add("realisations",
            fmt::format("{}, with {} samples each", count("realisations"), count("period_samples")));
    }
    if (results.has("trials")) add("trials", fmt::format("{}{} at each wind speed", bound, count("trials")));
    add("work", fmt::format("{}{:.3g} samples in {} jobs", bound, results.number("samples"), count("jobs")));
    add("time",
        fmt::format("{}about {:.2g} core-hours; {} on {} of this machine", bound, seconds / 3600,
                    duration_text(seconds / results.number("threads")), counted(count("threads"), "thread")));
    add("memory", fmt::format("at most {}. Under MPI, add {} for each further rank",
                              size_text(results.number("worker_memory") + results.number("result_memory")),
                              size_text(results.number("worker_memory"))));
    add("checkpoint", "at most " + size_text(results.number("checkpoint_size")));
    if (results.has("variants")) {
        add("results", "about " + size_text(results.number("result_size")));
        text += "The time does not include writing the results, which takes about 0.02 s for each variant.\n";
    }
    if (results.has("on_surface"))
        text +=
            "These figures apply if the response surface fits. Where it does not fit, each trial simulates a "
            "whole period and takes longer.\n";
    return text + assumed_text(results);
}

}  // namespace spinwind::report
