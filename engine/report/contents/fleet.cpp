#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/report/contents/contents.hpp"
#include "engine/report/contents/energy.hpp"

namespace spinwind::report {
namespace {

template <class Value>
std::vector<Value> picked(const std::vector<Value>& values, const std::vector<std::size_t>& order) {
    return values.empty() ? values
                          : gather(order, [&values](std::size_t turbine) { return values.at(turbine); });
}

std::vector<std::size_t> ranked_turbines(const Dataset& results) {
    auto order = turbines_by_rank(results);
    std::erase_if(order, [ranks = results.numbers("turbine_rank")](std::size_t turbine) {
        return std::isnan(ranks[turbine]);
    });
    return order;
}

Table ranking_table(const Dataset& results) {
    const auto order = turbines_by_rank(results);
    const auto column = [&](const char* name) {
        return picked(results.optional_numbers(std::string("turbine_") + name), order);
    };
    const auto differences = [&](const char* name, const char* u) {
        const auto values = column(name);
        return gather(indices(values.size()), [&, errors = column(u)](std::size_t i) {
            return signed_difference(values[i], errors.at(i));
        });
    };
    return table_of(
        "The turbines, by their energy",
        {{"Turbine", words(picked(results.texts("turbine"), order))},
         {"Rank", plain(column("rank"))},
         {"Difference, %", differences("difference", "u_statistical")},
         {"Statistical u, %", fixed(column("u_statistical"), 2)},
         {fmt::format("Expanded, k = {:g}, %", coverage_factor),
          fixed(scaled(column("u_statistical"), coverage_factor), 2)},
         {"Energy covered, %", fixed(column("energy_covered"), 0)},
         {"Mean yaw, °", fixed(column("yaw"), 1)},
         {"Energy lost to yaw, %", fixed(column("yaw_loss"), 2)},
         {"Difference from the warranted curve, %", differences("warranty_difference", "warranty_u")},
         {"u of that difference, %", uncertainty(column("warranty_u"))},
         {"Records", plain(column("records"))}},
        fmt::format("Each turbine's energy is compared with that of the pooled curve, {}. The pooled curve "
                    "is made from the records of all turbines. u is a standard uncertainty. The expanded "
                    "uncertainty has only the statistical part. The energy covered is the share of the "
                    "pooled curve's extrapolated AEP that lies in the compared bins.",
                    AnswerWind(results).words()));
}

/// A trace for each turbine. In a large fleet only the best and the worst have a colour and a name.
template <class Points>
std::vector<Trace> turbine_traces(const Dataset& results, Points points_of) {
    const auto& names = results.texts("turbine");
    auto named = ranked_turbines(results);
    if (names.size() <= curve_colours) named = indices(names.size());
    if (named.size() > curve_colours)
        named.erase(named.begin() + curve_colours / 2, named.end() - curve_colours / 2);
    std::vector<Trace> traces;
    for (std::size_t turbine = 0; turbine < names.size(); ++turbine) {
        if (std::ranges::count(named, turbine) == 0)
            traces.push_back(points_of(turbine, Trace{"", Mark::line, Colour::grey, {}, {}}));
    }
    for (std::size_t i = 0; i < named.size(); ++i)
        traces.push_back(
            points_of(named[i], Trace{names[named[i]], Mark::linked_points, colour_of_curve(i), {}, {}}));
    return traces;
}

std::string grey_words(const Dataset& results) {
    return results.texts("turbine").size() <= curve_colours
               ? ""
               : " The best and the worst turbines are named, and all others are grey.";
}

void add_fleet_curves(const Dataset& results, Section& plots) {
    const auto order = ranked_turbines(results);
    const auto names = picked(results.texts("turbine"), order);
    const bool has_room = names.size() <= curve_colours &&
                          std::ranges::all_of(names, [](const auto& name) { return name.size() <= 7; });
    const Trace differences{
        "", Mark::points, Colour::blue,
        gather(indices(order.size()),
               [has_room](std::size_t i) { return static_cast<double>(has_room ? i : i + 1); }),
        picked(results.numbers("turbine_difference"), order)};
    plots.add(Plot{"The turbines' differences in energy",
                   fmt::format("Each turbine is compared with the pooled curve, {}. The bars show {:g} times "
                               "the statistical uncertainty.",
                               AnswerWind(results).words(), coverage_factor),
                   has_room ? Axis{"Turbine", Scale::names, names} : Axis{"Rank"},
                   {"Difference in energy, %"},
                   {with_errors(differences, scaled(picked(results.numbers("turbine_u_statistical"), order),
                                                    coverage_factor))}});
    const Trace pooled{"pooled", Mark::dashed, Colour::black, results.numbers("pooled_wind_speed"),
                       results.numbers("pooled_power")};
    const auto curve_of = [&results](std::size_t turbine, Trace trace) {
        trace.x = results.slice("curve_wind_speed", turbine);
        trace.y = results.slice("curve_power", turbine);
        return without_gaps(std::move(trace));
    };
    Plot curves{"The turbines' power curves",
                "Each point is the mean of a bin. " +
                    normalisation_words(results, results.attribute_text("curve")) + grey_words(results),
                curve_speed_axis(results),
                {"Power, kW", Scale::from_zero},
                turbine_traces(results, curve_of)};
    curves.traces.push_back(pooled);
    plots.add(std::move(curves));
    plots.add(
        Plot{"Each curve minus the pooled curve",
             "The bins at high wind speeds have few records, so they scatter more." + grey_words(results),
             curve_speed_axis(results),
             {"Difference in power, kW"},
             turbine_traces(results, [&](std::size_t turbine, Trace trace) {
                 return less_base(curve_of(turbine, std::move(trace)), pooled);
             })});
}

void add_fleet_yaw(const Dataset& results, Section& plots) {
    const Axis yaw_axis{"Mean yaw misalignment, °"};
    plots.add(
        Plot{"The turbines' yaw misalignment",
             "Each point is the mean of a bin of 1 m/s that has at least ten records." + grey_words(results),
             wind_speed_axis, yaw_axis, turbine_traces(results, [&results](std::size_t turbine, Trace trace) {
                 trace.x = results.numbers("speed_bin");
                 trace.y = results.slice("by_speed_yaw", turbine);
                 const auto records = results.slice("by_speed_records", turbine);
                 for (std::size_t i = 0; i < records.size(); ++i)
                     trace.y.at(i) = records[i] >= 10 ? trace.y[i] : no_value;
                 return trace;
             })});
    const auto yaws = results.numbers("turbine_yaw");
    const auto differences = results.numbers("turbine_difference");
    plots.add(
        Plot{"Energy and yaw misalignment",
             "Each point is one turbine." + grey_words(results),
             yaw_axis,
             {"Difference in energy, %"},
             turbine_traces(results, [&](std::size_t turbine, const Trace& trace) {
                 return Trace{
                     trace.name, Mark::points, trace.colour, {yaws.at(turbine)}, {differences.at(turbine)}};
             })});
}

std::string underperformers(const Dataset& results, const std::vector<std::size_t>& order) {
    constexpr std::size_t most_names = 10;
    const auto differences = results.numbers("turbine_difference");
    const auto u = results.numbers("turbine_u_statistical");
    std::vector<std::string> names;
    for (const std::size_t turbine : order) {
        if (differences[turbine] < 0 && exceeds_uncertainty(differences[turbine], u[turbine]))
            names.push_back(results.texts("turbine")[turbine]);
    }
    std::ranges::reverse(names);
    const std::size_t count = names.size();
    names.resize(std::min(count, most_names));
    const auto limit = fmt::format(
        "below the pooled curve by more than {:g} times the statistical uncertainty", coverage_factor);
    if (count == 0) return "No turbine is " + limit + ".";
    return fmt::format(
        "{} {} {}: {}{}. Errors of a turbine's own anemometer or power meter can also cause such a "
        "difference. The command spinwind compare gives the uncertainty with those errors.",
        counted(count, "turbine"), count == 1 ? "is" : "are", limit, joined(names, ", "),
        count > most_names ? " and others" : "");
}

}  // namespace

std::vector<std::size_t> turbines_by_rank(const Dataset& results) {
    const auto ranks = results.numbers("turbine_rank");
    auto order = indices(ranks.size());
    std::ranges::stable_sort(order, {},
                             [&ranks](std::size_t turbine) { return std::fmin(ranks[turbine], 1e9); });
    return order;
}

std::vector<std::string> fleet_sentences(const Dataset& results) {
    const auto& names = results.texts("turbine");
    const auto order = ranked_turbines(results);
    std::vector<std::string> sentences{fmt::format("The fleet has {}, of which {} {} ranked.",
                                                   counted(names.size(), "turbine"), order.size(),
                                                   order.size() == 1 ? "is" : "are")};
    if (order.size() > 1) {
        const auto energy_of = [&results](std::size_t turbine) {
            return more_or_less_energy(results.numbers("turbine_difference").at(turbine),
                                       results.numbers("turbine_u_statistical").at(turbine));
        };
        sentences.push_back(
            fmt::format("The turbines are compared with their pooled {} curve {}. The best is {} with {}, "
                        "and the worst is {} with {}.",
                        results.attribute_text("curve"), AnswerWind(results).words(), names[order.front()],
                        energy_of(order.front()), names[order.back()], energy_of(order.back())));
        sentences.push_back(underperformers(results, order));
    }
    auto yaws = results.numbers("turbine_yaw");
    const auto ranks = results.numbers("turbine_rank");
    for (std::size_t turbine = 0; turbine < yaws.size() && !order.empty(); ++turbine) {
        if (std::isnan(ranks.at(turbine))) yaws[turbine] = no_value;  // it has too few records
    }
    const std::size_t most =
        std::ranges::max_element(yaws, {}, [](double yaw) { return std::fmax(std::abs(yaw), -1); }) -
        yaws.begin();
    if (std::isnan(yaws.at(most))) return sentences;
    const double loss = results.numbers("turbine_yaw_loss").at(most);
    sentences.push_back(fmt::format(
        "The largest mean yaw misalignment is that of {}, with {:.1f}°{}.", names.at(most), yaws[most],
        std::isnan(loss) ? "" : fmt::format(", which costs about {:.2f} % of its energy", loss)));
    return sentences;
}

Document fleet_report(const Dataset& results) {
    Document document =
        start_document(results,
                       results.attribute_number("simulated") != 0 ? "Fleet of turbines, on SIMULATED data"
                                                                  : "Fleet of turbines",
                       {{{"Command"}, {"spinwind measure CAMPAIGN.yaml -o DIR"}}});
    const auto& names = results.texts("turbine");
    document.answer.paragraphs = fleet_sentences(results);
    document.answer.add(ranking_table(results));
    document.answer.add(
        table_of("Remarks on single turbines",
                 {{"Turbine", words(names)}, {"Remark", words(results.texts("turbine_remark"))}}));
    add_warning_list(results, document.answer);
    if (results.has("pooled_bin")) {
        add_fleet_curves(results, document.plots);
        document.tables.add(table_of("The pooled power curve",
                                     {{"Bin, m/s", plain(results.numbers("pooled_bin"))},
                                      {"Wind speed, m/s", fixed(results.numbers("pooled_wind_speed"), 2)},
                                      {"Power, kW", fixed(results.numbers("pooled_power"), 1)}},
                                     "The records of all turbines are sorted into the same bins. " +
                                         normalisation_words(results, results.attribute_text("curve"))));
        document.assumptions.paragraphs = {
            fmt::format("All turbines are assumed to be of the same type. {} The pooled curve includes each "
                        "turbine's own records. A turbine therefore differs a little less from the pooled "
                        "curve than from the other turbines.",
                        difference_method),
            fmt::format("{} The blocks are {:.3g} days long, and the same blocks are drawn for all turbines.",
                        block_method, results.number("block_days"))};
    }
    if (results.has("by_speed_yaw")) add_fleet_yaw(results, document.plots);
    if (results.attributes.contains("warranted_curve"))
        document.assumptions.paragraphs.push_back(results.attribute_text("warranted_curve"));
    document.tables.add(
        table_of("The turbines' own results",
                 {{"Turbine", words(names)},
                  {"From", words(results.texts("turbine_start"))},
                  {"To", words(results.texts("turbine_end"))},
                  {"Extrapolated AEP, MWh", fixed(results.numbers("turbine_extrapolated_aep"), 0)},
                  {"Folder", words(results.texts("turbine_folder"))}},
                 "Each folder has that turbine's whole report, with its checks, its assumed inputs, and the "
                 "uncertainty of its curve at every wind speed."));
    document.repeating.listings.push_back(
        {"The campaign file, with its defaults written out", results.attribute_text("campaign")});
    return document;
}

}  // namespace spinwind::report
