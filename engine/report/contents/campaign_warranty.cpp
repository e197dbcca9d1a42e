#include <fmt/format.h>

#include <cmath>

#include "engine/core/gather.hpp"
#include "engine/report/contents/campaign.hpp"
#include "engine/report/contents/energy.hpp"

namespace spinwind::report {

std::vector<std::string> warranty_sentences(const Dataset& results) {
    if (!results.has("warranty_difference")) return {};
    const AnswerWind wind(results);
    const auto differences = wind.values("warranty_difference");
    const auto u = wind.values("warranty_u");
    return gather(indices(differences.size()), [&](std::size_t curve) {
        const std::string& name = results.texts("curve").at(curve);
        if (std::isnan(differences[curve]))
            return fmt::format("The {} curve has no bin within the wind speeds of the warranted curve.",
                               name);
        return fmt::format("The {} curve gives {} than the warranted curve {}, {}.{}", name,
                           more_or_less_energy(differences[curve], u.at(curve)), wind.words(),
                           against_uncertainty(differences[curve], u[curve]),
                           caveats(wind.values("warranty_energy_covered").at(curve),
                                   results.numbers("block_days").at(curve) <
                                       0.99 * results.attribute_number("block_days_asked")));
    });
}

void add_warranty(const Dataset& results, Document& document) {
    if (!results.has("warranty_difference")) return;
    for (auto& sentence : warranty_sentences(results))
        document.answer.paragraphs.push_back(std::move(sentence));
    const Trace warranted{"warranted", Mark::line, Colour::black, results.numbers("warranted_wind_speed"),
                          results.numbers("warranted_power")};
    Plot curves{"The warranted curve",
                results.attribute_text("warranted_curve"),
                curve_speed_axis(results),
                {"Power, kW", Scale::from_zero},
                {warranted}};
    Plot differences{"The measured minus the warranted power",
                     "Each point is the mean of a bin. The bars show one standard uncertainty.",
                     curve_speed_axis(results),
                     {"Measured minus warranted power, kW"}};
    const auto& names = results.texts("curve");
    for (std::size_t curve = 0; curve < names.size(); ++curve) {
        document.answer.add(
            difference_table(results, "warranty_", curve,
                             fmt::format("The {} curve against the warranted curve", names[curve])));
        const Trace measured{names[curve], Mark::points, colour_of_curve(curve),
                             results.slice("curve_wind_speed", curve), results.slice("curve_power", curve)};
        curves.traces.push_back(measured);
        differences.traces.push_back(
            with_errors(less_base(measured, warranted), results.slice("curve_u", curve)));
    }
    document.plots.add(std::move(curves));
    document.plots.add(std::move(differences));
    document.tables.add(
        table_of("The warranted curve",
                 {{"Wind speed, m/s", plain(warranted.x)}, {"Power, kW", fixed(warranted.y, 1)}},
                 fmt::format("{} {} {} Whether a warranty is met also depends on the contract, which may "
                             "have its own rule for the uncertainty.",
                             results.attribute_text("warranted_curve"), difference_method, block_method)));
}

}  // namespace spinwind::report
