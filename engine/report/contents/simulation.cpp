#include "engine/report/contents/simulation.hpp"

#include <fmt/format.h>

#include "engine/core/words.hpp"
#include "engine/simulate/reduce/stored_budget.hpp"

namespace spinwind::report {
namespace {

Plot spectra_plot(const Stored& results, const Scenario& scenario, std::size_t speed) {
    const bool from_files = !scenario.turbulence.files.empty();
    Plot plot{
        fmt::format("Spectra of the turbulence at {:g} m/s", scenario.wind_speeds.at(speed)),
        fmt::format(
            "Points are band means of the first realisations. They scatter where a band has few frequencies, "
            "and may be shifted a little, as each realisation is scaled to the same variance. Lines are {}.",
            from_files
                ? "Mann's model with the values of IEC 61400-1, for comparison only: the wind came from files"
                : "the model that they were generated from"),
        {"Frequency f, Hz", Scale::logarithmic},
        {"f·S(f) / σ²", Scale::logarithmic}};
    const auto frequencies = results("frequency");
    const auto components = results.texts("component");
    for (std::size_t component = 0; component < std::min<std::size_t>(components.size(), 3); ++component) {
        const auto of_component = [&](const char* name) {
            const auto all = results(name, speed);
            std::vector<double> values(frequencies.size());
            for (std::size_t band = 0; band < values.size(); ++band)
                values[band] = all.at(component * values.size() + band);
            return values;
        };
        const auto colour = static_cast<Colour>(component);
        plot.traces.push_back(
            {components[component], Mark::points, colour, frequencies, of_component("spectrum")});
        plot.traces.push_back({"model", Mark::line, colour, frequencies, of_component("spectrum_model")});
    }
    return plot;
}

void add_simulation_assumptions(const Stored& results, const Scenario& scenario, Section& section) {
    constexpr std::array sources{"simulated by Mann's (1998) model", "simulated from Kaimal spectra",
                                 "read from a series", "read from turbulence boxes"};
    const auto& sampling = scenario.sampling;
    section.paragraphs = {
        "The method is that of Pedersen and Gómez Arranz (2018), chapter 7: a model of the instrument, with "
        "no measurement of a real one.",
        fmt::format(
            "The turbulence is {}, in {} of {:g} s at {:g} Hz, and scaled to each condition's "
            "intensity. Each class is "
            "searched on {} turbulence intensities, {} inclinations and {} yaw angles at each wind speed.",
            sources[static_cast<std::size_t>(scenario.turbulence.source)],
            counted(scenario.realisations, "realisation"),
            static_cast<double>(sampling.samples) / sampling.rate, sampling.rate, scenario.levels.turbulence,
            scenario.levels.inclination, scenario.levels.yaw),
        fmt::format("Each contribution to a budget is the change of the result when its input moves by one "
                    "standard uncertainty, at a turbulence "
                    "intensity of {:g}, an inclination of {:g}° and a yaw misalignment of {:g}°. Inputs are "
                    "taken as uncorrelated, except between "
                    "the three sensors where r says otherwise (Eq. 54).",
                    scenario.budget.reference.turbulence_intensity,
                    degrees(scenario.budget.reference.inclination), degrees(scenario.budget.reference.yaw))};
    if (const auto assumed = results.attribute("assumed"); !assumed.empty())
        section.paragraphs.push_back("Assumed, because the scenario does not give them: " + assumed + ".");
}

std::string kernel_text(const Stored& results) {
    const auto has = [&results](const char* name) { return results.data.attributes.contains(name); };
    std::string text = results.attribute("kernel_target");
    if (has("cpu_vendor")) text += "; CPU vendor: " + results.attribute("cpu_vendor");
    if (has("other_program_versions"))
        text += "; some or all jobs were run by spinwind " + results.attribute("other_program_versions");
    return text;
}

}  // namespace

Document simulation_report(const Stored& results) {
    const Scenario scenario = stored_scenario(results.data);
    Document document =
        start_document(results, "Class index and uncertainty of a spinner anemometer, by simulation",
                       {{{"Seed"}, {results.attribute("seed")}},
                        {{"Kernel"}, {kernel_text(results)}},
                        {{"Command"}, {"spinwind simulate SCENARIO.yaml -o DIR"}}});
    add_class_indices(results, scenario, document);
    add_budgets(results, document);
    if (scenario.monte_carlo) add_monte_carlo(results, *scenario.monte_carlo, document);
    document.plots.add(spectra_plot(results, scenario, 0));
    if (scenario.wind_speeds.size() > 1)
        document.plots.add(spectra_plot(results, scenario, scenario.wind_speeds.size() - 1));
    add_simulation_assumptions(results, scenario, document.assumptions);
    // The first release stored no warnings. Those that follow from the scenario are found again.
    for (const auto& warning : results.has("warning") ? results.texts("warning") : scenario.warnings)
        document.answer.paragraphs.push_back("Warning: " + warning);
    if (!results.attribute("assumed").empty())
        document.answer.paragraphs.emplace_back(
            "Some inputs were assumed. They are listed under Assumptions.");
    document.repeating.listings.push_back(
        {"The scenario, with every default written out", results.attribute("scenario")});
    return document;
}

}  // namespace spinwind::report
