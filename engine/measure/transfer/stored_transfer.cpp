#include <fmt/format.h>

#include "engine/io/table/table_reader.hpp"
#include "engine/measure/transfer/transfer_function.hpp"
#include "engine/run/result_tables.hpp"

namespace spinwind::measure {

namespace {

/// The terms of a measured function, besides the season.
std::vector<std::string> measured_terms(const WindUncertainty& uncertainty) {
    auto names = gather(uncertainty.terms(), &Term::name);
    std::erase_if(names, [](const std::string& name) { return name == "season" || name == "stored"; });
    return names;
}

/// The reader was asked for two columns for each term, from the place `first` on: the one that a measured
/// function has, and the one under which a later campaign hands it on.
Components stored_terms(const TableReader& table, const std::vector<std::string>& names, std::size_t first) {
    Components terms;
    for (std::size_t i = 0; i < names.size(); ++i) {
        const std::size_t place = first + 2 * i;
        if (const double value = table.number(table.has(place) ? place : place + 1); !std::isnan(value))
            terms.emplace_back(names[i], value);
    }
    return terms;
}

void warn_of_unknown_origin(const std::string& file, const TransferFunction& function, Notes& notes) {
    if (!function.origin.campaign.empty() || !function.origin.uhor_source.empty()) return;
    const bool has_uhor =
        std::ranges::count(function.bins.front().stored_terms, "uhor", &Components::value_type::first) > 0;
    notes.warning(fmt::format(
        "{}: the file does not say on which turbine, when and with which constants the transfer function was "
        "measured, so these are not checked.{}",
        file,
        has_uhor ? " An earlier spinwind wrote it. If that run had a simulation with k1_percent above 0, the "
                   "function's uncertainty is too large. Run its campaign again to mend both."
                 : ""));
}

}  // namespace

TransferFunction read_transfer(const Campaign& campaign, const WindUncertainty& uncertainty, Notes& notes) {
    enum Place { spinner, reference, centre, records, u, u_season, averaging, first_of_origin };
    const auto& file = *campaign.transfer.file;
    std::vector<std::string> optional{"bin_m_s", "records", "u_m_s", "u_season_m_s", "averaging_s"};
    optional.insert(optional.end(), origin_columns().begin(), origin_columns().end());
    const auto term_names = measured_terms(uncertainty);
    for (const auto& name : term_names)
        optional.insert(optional.end(), {"u_" + name + "_m_s", "u_stored_" + name + "_m_s"});
    TableReader table(file, {"spinner_m_s", "reference_m_s"}, optional);
    notes.files.push_back({std::filesystem::absolute(file).lexically_normal().string(), table.checksum()});
    const auto value_or = [&table](Place place, double fallback) {
        return std::isnan(table.number(place)) ? fallback : table.number(place);
    };
    TransferFunction function;
    while (table.next_row()) {
        const double speed = table.number(reference);
        TransferBin bin{value_or(centre, speed), value_or(records, 0), speed, table.number(spinner), speed};
        if (!(speed >= 0 && speed <= possible_speed.high &&
              bin.spinner > (function.bins.empty() ? -1 : function.bins.back().spinner)))
            throw InputError(
                table.where(),
                "both speeds must be given in m/s, and the spinner's must rise from row to row.");
        if (table.has(u) && !(table.number(u) >= 0))
            throw InputError(table.where(), "u_m_s is missing or negative. Correct the cell.");
        // The season counts once, however often the function is handed on.
        const double stored =
            table.has(u) ? std::sqrt(std::max(0.0, square(table.number(u)) - square(value_or(u_season, 0))))
                         : std::hypot(combined(uncertainty.of_reference({{1, speed, 0}, {}})),
                                      combined(uncertainty.of_spinner(speed, false)));
        bin.components = {{"stored", stored}, {"season", campaign.uncertainty.season * speed}};
        bin.stored_terms = stored_terms(table, term_names, first_of_origin + origin_columns().size());
        if (function.bins.empty()) function.origin = read_origin(table, first_of_origin);
        function.bins.push_back(bin);
        function.averaging_seconds = table.number(averaging);
    }
    if (function.bins.size() < 2)
        throw InputError({file.string()}, "a transfer function needs two or more rows.");
    if (!table.has(u)) {
        notes.warning(
            fmt::format("{}: there is no column u_m_s, so the function's uncertainty is assumed to be that "
                        "of this campaign's "
                        "settings for a reference and a spinner, with no scatter.",
                        file.string()));
    }
    warn_of_unknown_origin(file.string(), function, notes);
    return function;
}

}  // namespace spinwind::measure
