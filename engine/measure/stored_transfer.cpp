#include <fmt/format.h>

#include "engine/io/table_reader.hpp"
#include "engine/measure/transfer_function.hpp"

namespace spinwind::measure {

TransferFunction read_transfer(const Campaign& campaign, const WindUncertainty& uncertainty, Notes& notes) {
    enum Place { spinner, reference, centre, records, u, u_season, averaging };
    const auto& file = *campaign.transfer.file;
    TableReader table(file, {"spinner_m_s", "reference_m_s"},
                      {"bin_m_s", "records", "u_m_s", "u_season_m_s", "averaging_s"});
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
    return function;
}

}  // namespace spinwind::measure
