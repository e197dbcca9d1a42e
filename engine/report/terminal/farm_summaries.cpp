#include <fmt/format.h>

#include <algorithm>

#include "engine/core/words.hpp"
#include "engine/report/contents/contents.hpp"
#include "engine/report/contents/energy.hpp"
#include "engine/report/terminal/printout.hpp"

namespace spinwind::report {
namespace {

std::string summary_heading(const Dataset& results) {
    return fmt::format("{}{}\n\n", printable(results.attribute_text("name")),
                       results.attribute_number("simulated") != 0 ? " (simulated data)" : "");
}

}  // namespace

std::string fleet_summary(const Dataset& results) {
    const bool has_warranty = results.has("turbine_warranty_difference");
    std::string text =
        summary_heading(results) +
        fmt::format("Rank  Records  Difference, %  Statistical u, %  Yaw, °  Yaw loss, %{}  Turbine\n",
                    has_warranty ? "  Warranty, %" : "");
    for (const std::size_t index : turbines_by_rank(results)) {
        const auto value = [&](const char* name) {
            return results.numbers(std::string("turbine_") + name).at(index);
        };
        text += fmt::format("{:>4}{:>9}{:>15}{:>18}{:>8}{:>13}", plain(value("rank")).text,
                            plain(value("records")).text, signed_difference(value("difference"), 0).text,
                            fixed(value("u_statistical"), 2).text, fixed(value("yaw"), 1).text,
                            fixed(value("yaw_loss"), 2).text);
        if (has_warranty)
            text += fmt::format("{:>13}", signed_difference(value("warranty_difference"), 0).text);
        text += fmt::format("  {}\n", printable(results.texts("turbine").at(index)));
    }
    return text + "\n" + paragraph_lines(fleet_sentences(results));
}

std::string comparison_summary(const Dataset& results) {
    std::string text = summary_heading(results);
    const auto winds = results.numbers("mean_wind");
    const auto& others = results.texts("other");
    for (std::size_t other = 0; other < others.size(); ++other) {
        text += fmt::format(
            "{}, compared by the {} curve\n"
            "Mean wind  Difference, %  Statistical u, %   u, %  Energy covered, %\n",
            printable(others[other]), results.attribute_text("curve"));
        for (std::size_t wind = 0; wind < winds.size(); ++wind) {
            const auto value = [&](const char* name) { return results.slice(name, other).at(wind); };
            text += fmt::format("{:5g} m/s{:>15}{:>18}{:>7}{:>19}\n", winds[wind],
                                signed_difference(value("difference"), 0).text,
                                fixed(value("u_statistical"), 2).text, fixed(value("u"), 2).text,
                                fixed(value("energy_covered"), 0).text);
        }
        text += '\n';
    }
    return text + paragraph_lines(comparison_sentences(results));
}

}  // namespace spinwind::report
