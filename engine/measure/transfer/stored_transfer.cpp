#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/words.hpp"
#include "engine/io/table/table_reader.hpp"
#include "engine/measure/campaign/campaign_terms.hpp"
#include "engine/measure/transfer/transfer_function.hpp"

namespace spinwind::measure {

namespace {

/// A measured function has a term in the column u_NAME_m_s, and a later campaign hands it on as
/// u_stored_NAME_m_s. Gives each term's name and the index of its column.
std::vector<std::pair<std::string, std::size_t>> term_columns(const std::vector<std::string>& headers) {
    constexpr std::string_view start = "u_";
    constexpr std::string_view end = "_m_s";
    std::vector<std::pair<std::string, std::size_t>> columns;
    for (std::size_t column = 0; column < headers.size(); ++column) {
        const std::string header = lowercase(headers[column]);
        if (!header.starts_with(start) || !header.ends_with(end) ||
            header.size() <= start.size() + end.size())
            continue;
        std::string name = identifier(
            headers[column].substr(start.size(), headers[column].size() - start.size() - end.size()));
        if (lowercase(name).starts_with("stored_")) name.erase(0, name.find('_') + 1);
        const std::string built_in = lowercase(name);
        const bool is_built_in =
            std::ranges::count(term_table(), built_in, &Term::name) > 0 && is_reserved_term_name(name);
        if (is_built_in ? built_in == "season" || built_in == "stored" : is_reserved_term_name(name))
            continue;
        if (is_built_in) name = built_in;
        if (std::ranges::count(columns, name, &decltype(columns)::value_type::first) == 0)
            columns.emplace_back(name, column);
    }
    return columns;
}

void warn_of_unknown_origin(const std::string& file, const TransferFunction& function, Notes& notes) {
    if (!function.origin.campaign.empty() || !function.origin.uhor_source.empty()) return;
    const bool has_uhor =
        std::ranges::count(function.bins.front().stored_terms, "uhor", &Components::value_type::first) > 0;
    notes.monitor.warning(fmt::format(
        "{}: the file does not say on which turbine, when and with which constants the transfer function was "
        "measured, so these are not checked.{}",
        file,
        has_uhor ? " An earlier version of spinwind wrote the file. If that run used a simulation with "
                   "k1_percent above 0, the function's uncertainty is too large. Run its campaign again to "
                   "correct both problems."
                 : ""));
}

}  // namespace

TransferFunction read_transfer(const Columns& file, Notes& notes) {
    enum Wanted { spinner, reference, centre, records, u, u_season, averaging, first_of_origin };
    std::vector<std::string> optional{"bin_m_s", "records", "u_m_s", "u_season_m_s", "averaging_s"};
    optional.insert(optional.end(), origin_columns().begin(), origin_columns().end());
    TableReader table(file, {"spinner_m_s", "reference_m_s"}, optional, {.monitor = &notes.monitor});
    notes.files.push_back(table.input_file());
    const auto terms = term_columns(table.names());
    const auto value_or = [&table](Wanted column, double fallback) {
        return std::isnan(table.number(column)) ? fallback : table.number(column);
    };
    TransferFunction function;
    while (table.next_row()) {
        const double speed = table.number(reference);
        TransferBin bin{value_or(centre, speed), value_or(records, 0), speed, table.number(spinner), speed};
        if (!(speed >= 0 && speed <= possible_speed.high &&
              bin.spinner > (function.bins.empty() ? -1 : function.bins.back().spinner)))
            throw InputError(
                table.where(),
                "both speeds must be given in m/s, and the spinner speed must rise from row to row.");
        if (table.has(u) && !(table.number(u) >= 0))
            throw InputError(table.where(), "u_m_s is missing or negative. Correct the cell.");
        // The season counts once, however often the function is handed on.
        if (table.has(u))
            bin.stored_uncertainty =
                std::sqrt(std::max(0.0, square(table.number(u)) - square(value_or(u_season, 0))));
        for (const auto& [name, column] : terms) {
            if (const auto value = table.number_if_any(column)) bin.stored_terms.emplace_back(name, *value);
        }
        if (function.bins.empty()) function.origin = read_origin(table, first_of_origin);
        function.bins.push_back(bin);
        function.averaging_seconds = table.number(averaging);
    }
    if (function.bins.size() < 2)
        throw InputError({file.source}, "a transfer function needs two or more rows.");
    if (!table.has(u)) {
        notes.monitor.warning(
            fmt::format("{}: there is no column u_m_s, so the uncertainty of the transfer function is "
                        "assumed. It is calculated from this campaign's settings for the reference and the "
                        "spinner, without a term for scatter.",
                        file.source));
    }
    warn_of_unknown_origin(file.source, function, notes);
    return function;
}

}  // namespace spinwind::measure
