#include "engine/report/contents/simulation.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/core/words.hpp"
#include "engine/report/contents/contents.hpp"

namespace spinwind::report {
namespace {

Plot spectra_plot(const Dataset& results, std::size_t speed) {
    const auto source = results.attribute_text("turbulence_source");
    const bool from_files = source == "series" || source == "boxes";
    Plot plot{
        fmt::format("Spectra of the turbulence at {:g} m/s", results.numbers("wind_speed").at(speed)),
        fmt::format("Each point is the mean over a band of frequencies, in the first realisations. The "
                    "points scatter where a band has few frequencies. They may also be shifted a little, "
                    "because each realisation is scaled to the same variance. The lines show {}.",
                    from_files ? "Mann's model with the values of IEC 61400-1. They are for comparison only, "
                                 "because the wind came from files"
                               : "the model from which the wind was generated"),
        {"Frequency f, Hz", Scale::logarithmic},
        {"f·S(f) / σ²", Scale::logarithmic}};
    const auto frequencies = results.numbers("frequency");
    const auto components = results.texts("component");
    for (std::size_t component = 0; component < std::min<std::size_t>(components.size(), 3); ++component) {
        const auto of_component = [&](const char* name) {
            const auto all = results.slice(name, speed);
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

void add_simulation_assumptions(const Dataset& results, Section& section) {
    const std::map<std::string, const char*> sources{{"mann", "simulated by Mann's (1998) model"},
                                                     {"kaimal", "simulated from Kaimal spectra"},
                                                     {"series", "read from a series"},
                                                     {"boxes", "read from turbulence boxes"}};
    const auto levels = results.shape({"turbulence_level", "inclination_level", "yaw_level"});
    section.paragraphs = {
        "The method is that of Pedersen and Gómez Arranz (2018), chapter 7. The results come from a model of "
        "the instrument. No real instrument was measured.",
        fmt::format("The turbulence is {}. It has {} of {:g} s at {:g} Hz, and is scaled to the turbulence "
                    "intensity of each condition. To find the worst case of a class, {} turbulence "
                    "intensities, {} inclinations and {} yaw angles are simulated at each wind speed.",
                    sources.at(results.attribute_text("turbulence_source")),
                    counted(static_cast<std::size_t>(results.number("realisations")), "realisation"),
                    results.number("period"), results.number("sampling_rate"), levels[0], levels[1],
                    levels[2]),
        fmt::format("Each contribution to a budget is the change of the result when its input moves by one "
                    "standard uncertainty. It is simulated at a turbulence intensity of {:g}, an inclination "
                    "of {:g}° and a yaw misalignment of {:g}°. The contributions are combined by Eq. 54 of "
                    "that paper. Different inputs are assumed to be uncorrelated. The same error of the "
                    "three sensors has the correlation r that the budget gives.",
                    results.number("reference_turbulence_intensity"), results.number("reference_inclination"),
                    results.number("reference_yaw"))};
    if (const auto assumed = results.attribute_text("assumed"); !assumed.empty())
        section.paragraphs.push_back(
            "The scenario does not give these keys, so their values are assumed: " + assumed + ".");
}

std::string kernel_text(const Dataset& results) {
    const auto has = [&results](const char* name) { return results.attributes.contains(name); };
    std::string text = results.attribute_text("kernel_target");
    if (has("cpu_vendor")) text += "; CPU vendor: " + results.attribute_text("cpu_vendor");
    if (has("other_program_versions"))
        text += "; some or all jobs were run by spinwind " + results.attribute_text("other_program_versions");
    return text;
}

}  // namespace

Document simulation_report(const Dataset& results) {
    Document document =
        start_document(results, "Class index and uncertainty of a spinner anemometer, by simulation",
                       {{{"Seed"}, {results.attribute_text("seed")}},
                        {{"Kernel"}, {kernel_text(results)}},
                        {{"Command"}, {"spinwind simulate SCENARIO.yaml -o DIR"}}});
    add_class_indices(results, document);
    add_budgets(results, document);
    if (results.has("tolerance")) add_tolerances(results, document);
    if (results.has("monte_carlo_trials")) add_monte_carlo(results, document);
    if (results.has("spectrum")) {
        document.plots.add(spectra_plot(results, 0));
        const std::size_t speeds = results.numbers("wind_speed").size();
        if (speeds > 1) document.plots.add(spectra_plot(results, speeds - 1));
    }
    add_simulation_assumptions(results, document.assumptions);
    add_warning_paragraphs(results, document);
    if (!results.attribute_text("assumed").empty())
        document.answer.paragraphs.emplace_back(
            "Some inputs were assumed. The section Assumptions lists them.");
    document.repeating.listings.push_back(
        {"The scenario, with every default written out", results.attribute_text("scenario")});
    return document;
}

}  // namespace spinwind::report
