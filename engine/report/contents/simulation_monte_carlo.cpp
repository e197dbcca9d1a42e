#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/core/angle.hpp"
#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/report/contents/contents.hpp"
#include "engine/report/contents/simulation.hpp"

namespace spinwind::report {
namespace {

Plot histogram_plot(const Dataset& results, std::size_t speed, double coverage) {
    const auto lows = results.slice("histogram_low", speed);
    const auto highs = results.slice("histogram_high", speed);
    const double trials = results.numbers("monte_carlo_trials").at(speed);
    const double width = highs.at(0) - lows.at(0);
    const auto densities = scaled(results.slice("histogram_trials", speed), 1 / (trials * width));
    const auto centres = gather(lows, [width](double low) { return low + width / 2; });
    const double u = results.numbers("u_uhor").at(speed);
    Trace normal{"Eq. 54, normal", Mark::line, Colour::vermilion, {}, {}};
    for (int step = -40; step <= 40; ++step) {
        normal.x.push_back(u * step / 10);
        normal.y.push_back(std::exp(-square(step / 10.0) / 2) / (u * std::sqrt(2 * pi)));
    }
    const auto posts = [peak = normal.y[40]](std::string name, Colour colour, double low, double high) {
        const double height = peak * (colour == Colour::black ? 0.7 : 0.4);
        return Trace{std::move(name),
                     Mark::dashed,
                     colour,
                     {low, low, no_value, high, high},
                     {0, height, no_value, 0, height}};
    };
    const double half_width = results.numbers("monte_carlo_linear_half_width").at(speed);
    return {
        fmt::format("Monte Carlo against Eq. 54 at {:g} m/s", results.numbers("wind_speed").at(speed)),
        fmt::format("The bars show {:.0f} trials. Eq. 54 is the linear budget of Pedersen and Gómez Arranz "
                    "(2018). The verdict on it is: {}.",
                    trials, results.texts("monte_carlo_verdict").at(speed)),
        {"Error of the horizontal wind speed, m/s"},
        {"Probability density, s/m", Scale::from_zero},
        {{"trials", Mark::bars, Colour::sky, centres, densities, std::vector<double>(centres.size()),
          densities},
         normal,
         posts(fmt::format("{:g} % of the trials", 100 * coverage), Colour::black,
               results.numbers("monte_carlo_low").at(speed), results.numbers("monte_carlo_high").at(speed)),
         posts(fmt::format("{:g} % by Eq. 54", 100 * coverage), Colour::vermilion, -half_width, half_width)}};
}

Plot sobol_map(const Dataset& results, const std::string& variable, std::string title, std::string caption) {
    const auto speeds = results.numbers("wind_speed");
    std::vector<std::string> inputs = results.texts("input");
    const auto indices = results.numbers(variable);
    HeatMap map{"Sobol index", {}};
    for (std::size_t input = inputs.size(); input-- > 0;) {
        for (std::size_t speed = 0; speed < speeds.size(); ++speed)
            map.values.push_back(std::max(indices.at(speed * inputs.size() + input), 0.0));
    }
    std::ranges::reverse(inputs);
    return {std::move(title),
            std::move(caption),
            {wind_speed_axis.label, Scale::names, gather(plain(speeds), &Cell::text)},
            {"Input", Scale::names, inputs},
            {},
            map};
}

void add_sobol_indices(const Dataset& results, Document& document) {
    document.plots.add(sobol_map(results, "sobol_first_order", "First-order Sobol indices",
                                 "Each cell shows the share of the variance that one input causes alone. An "
                                 "estimate below zero is shown as zero."));
    document.plots.add(sobol_map(results, "sobol_total", "Total Sobol indices",
                                 "Each cell shows the share of the variance that one input causes, alone or "
                                 "together with other inputs."));
    const std::size_t usual = usual_index(results.numbers("wind_speed"));
    const auto column = [&](const char* header, const char* name) {
        return TableColumn{header, fixed(results.slice(name, usual), 3)};
    };
    document.tables.add(
        table_of(fmt::format("Sobol indices at {:g} m/s", results.numbers("wind_speed").at(usual)),
                 {{"Input", words(results.texts("input"))},
                  column("First order", "sobol_first_order"),
                  column("from", "sobol_first_order_low"),
                  column("to", "sobol_first_order_high"),
                  column("Total", "sobol_total"),
                  column("from", "sobol_total_low"),
                  column("to", "sobol_total_high")},
                 R"(The columns "from" and "to" are the ends of a 95 % confidence interval.)"));
}

void add_surfaces(const Dataset& results, Document& document) {
    auto methods = results.texts("monte_carlo_method");
    const bool has_periods = std::ranges::count(methods, "periods") > 0;
    for (std::string& method : methods) {
        if (method == "rich_surface") method = "richer surface";
        if (method == "periods") method = "whole periods";
    }
    auto residuals = results.numbers("monte_carlo_residual");
    for (std::size_t i = 0; i < residuals.size(); ++i) {
        if (methods.at(i) == "whole periods") residuals[i] = no_value;
    }
    document.tables.add(table_of(
        "The response surface of the Monte Carlo trials",
        {{"Wind speed, m/s", plain(results.numbers("wind_speed"))},
         {"Trials from", words(methods)},
         {"Simulated periods", plain(results.numbers("monte_carlo_periods"))},
         {"Residual, m/s", uncertainty(residuals)},
         {"Residual, % of u", fixed(percent_of(residuals, results.numbers("monte_carlo_u_uhor")), 1)}},
        std::string(
            "The surface is a polynomial that was fitted to simulated periods. Its residual is its error on "
            "other periods, which were not used in the fit. One of those errors is added to each trial.") +
            (has_periods ? " Where no surface fitted well enough, each trial is a whole period." : "")));
}

}  // namespace

void add_monte_carlo(const Dataset& results, Document& document) {
    const auto speeds = results.numbers("wind_speed");
    const auto verdicts = results.texts("monte_carlo_verdict");
    std::vector<std::string> findings;
    for (const auto& [verdict, verb] :
         {std::pair{"holds", "holds"}, {"fails", "fails"}, {"undecided", "is undecided"}}) {
        if (const auto count = std::ranges::count(verdicts, verdict); count > 0)
            findings.push_back(fmt::format("{} at {}", verb, counted(count, "wind speed")));
    }
    const double coverage = results.attribute_number("coverage");
    const char* conditions = results.attribute_text("monte_carlo_conditions") == "class"
                                 ? "across the class"
                                 : "at the reference condition";
    document.answer.paragraphs.push_back(fmt::format(
        "This linear budget, which is Eq. 54 of Pedersen and Gómez Arranz (2018), was checked by Monte Carlo "
        "trials {}. It {}.{}",
        conditions, joined(findings, " and "),
        std::ranges::count(verdicts, "fails") > 0 ? " Where it fails, state the Monte Carlo interval." : ""));
    if (std::ranges::count(results.optional_numbers("monte_carlo_converged"), 0) > 0)
        document.answer.paragraphs.emplace_back(
            "The number of trials reached its limit before the results were within the tolerance.");

    const std::size_t shown = std::min<std::size_t>(speeds.size(), 4);
    for (const std::size_t i : indices(shown))
        document.plots.add(
            histogram_plot(results, i * (speeds.size() - 1) / std::max<std::size_t>(shown - 1, 1), coverage));
    const auto u = results.numbers("monte_carlo_u_uhor");
    const auto column = [&](const char* header, const std::string& name) {
        return TableColumn{header, matched(results.numbers("monte_carlo_" + name), u)};
    };
    std::vector<TableColumn> columns{{"Wind speed", plain(speeds)},
                                     {"Trials", plain(results.numbers("monte_carlo_trials"))},
                                     column("Bias", "mean"),
                                     {"u", uncertainty(u)},
                                     column("Symmetric, from", "low"),
                                     column("to", "high"),
                                     column("Shortest, from", "shortest_low"),
                                     column("to", "shortest_high"),
                                     column("Eq. 54, ±", "linear_half_width"),
                                     {"Verdict", words(verdicts)}};
    std::string note = fmt::format(
        "Each interval holds {:g} % of the trials. The verdict says whether the symmetric interval agrees "
        "with the interval of the linear budget, Eq. 54. They are compared to {} of u (JCGM 101, section 8).",
        100 * coverage,
        counted(static_cast<std::size_t>(results.attribute_number("significant_digits")),
                "significant digit"));
    if (results.has("monte_carlo_distance_percent")) {
        columns.push_back({"Distance, % of u", fixed(results.numbers("monte_carlo_distance_percent"), 1)});
        note += " The distance is the larger of the two differences between the ends of those intervals.";
    }
    document.tables.add(table_of(fmt::format("Monte Carlo {}, in m/s", conditions), columns, note));
    if (results.has("monte_carlo_residual")) add_surfaces(results, document);
    if (results.has("sobol_total")) add_sobol_indices(results, document);
}

}  // namespace spinwind::report
