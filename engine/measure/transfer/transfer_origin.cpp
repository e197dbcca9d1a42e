#include "engine/measure/transfer/transfer_origin.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/words.hpp"
#include "engine/io/table/table_reader.hpp"
#include "engine/measure/records/filters.hpp"

namespace spinwind::measure {
namespace {

struct ComparedValue {
    const char* name;
    double stored, here;
};

/// As in "k1 is 0.6 there and 0.7 here". A value that either side lacks cannot differ.
std::string differences(std::initializer_list<ComparedValue> values) {
    constexpr double rounding = 5e-4;  // of constants that are typed with four digits
    std::vector<std::string> found;
    for (const auto& [name, stored, here] : values) {
        if (std::abs(stored - here) > rounding * std::max(std::abs(stored), std::abs(here)))
            found.push_back(fmt::format("{} is {:g} there and {:g} here", name, stored, here));
    }
    return joined(found, "; ");
}

std::string turbine_name(const Campaign& campaign) {
    if (!campaign.turbine.name.empty()) return campaign.turbine.name;
    return std::ranges::find(campaign.descriptions, "turbine", &Description::key)->text;
}

void compare_turbines(const Campaign& campaign, const std::string& file, const TransferOrigin& stored,
                      const TransferOrigin& here, Notes& notes) {
    if (const auto found = differences({{"rated_power_kw", stored.rated_power, here.rated_power},
                                        {"rotor_diameter_m", stored.rotor_diameter, here.rotor_diameter},
                                        {"hub_height_m", stored.hub_height, here.hub_height}});
        !found.empty()) {
        notes.monitor.warning(
            fmt::format("{}: the transfer function was measured on another kind of turbine: {}. It may "
                        "not be valid here.",
                        file, found));
    }
    if (stored.turbine.empty() || here.turbine.empty()) return;
    const bool is_same = lowercase(stored.turbine) == lowercase(here.turbine);
    if (!is_same && !campaign.transfer.second_turbine) {
        notes.monitor.warning(
            fmt::format("{}: the transfer function was measured on the turbine {}, but this campaign is for "
                        "{}. If these are two turbines, set transfer_function.turbine to second. Otherwise "
                        "the uncertainty is too small.",
                        file, in_quotes(stored.turbine), in_quotes(here.turbine)));
    }
    if (is_same && campaign.transfer.second_turbine && !campaign.turbine.name.empty()) {
        notes.monitor.warning(
            fmt::format("{}: the transfer function was measured on this same turbine, {}. Unless its sensors "
                        "were changed since then, set transfer_function.turbine to reference. Otherwise the "
                        "uncertainty is too large.",
                        file, in_quotes(here.turbine)));
    }
}

void compare_periods(const Campaign& campaign, const std::string& file, const TransferOrigin& stored,
                     const TransferOrigin& here, Notes& notes) {
    const auto stored_start = parse_time(stored.start);
    const auto stored_end = parse_time(stored.end);
    const auto start = parse_time(here.start);
    const auto end = parse_time(here.end);
    if (!stored_start || !stored_end || !start || !end) return;
    const auto periods = fmt::format(
        "{}: the transfer function was measured from {} to {}, and this campaign runs from {} to {}.", file,
        stored.start.substr(0, 10), stored.end.substr(0, 10), here.start.substr(0, 10),
        here.end.substr(0, 10));
    if (campaign.uncertainty.input("season_percent") == 0 && (*start < *stored_start || *end > *stored_end))
        notes.monitor.warning(periods +
                              " The season may differ, so uncertainty.season_percent should not be 0.");
    if (std::max(*start - *stored_end, *stored_start - *end) > std::chrono::days(366))
        notes.monitor.warning(periods +
                              " These periods are more than a year apart. Check that the turbine and its "
                              "sensors are unchanged.");
}

}  // namespace

const std::vector<std::string>& origin_columns() {
    static const std::vector<std::string> columns{"origin_campaign",
                                                  "origin_turbine",
                                                  "origin_start",
                                                  "origin_end",
                                                  "origin_uhor_source",
                                                  "origin_rated_power_kw",
                                                  "origin_rotor_diameter_m",
                                                  "origin_hub_height_m",
                                                  "origin_k1",
                                                  "origin_k_alpha",
                                                  "origin_tilt_deg"};
    return columns;
}

TransferOrigin read_origin(const TableReader& table, std::size_t first) {
    const auto text = [&](std::size_t index) {
        std::string cell = table.has(first + index) ? table.plain_cell(table.index_of(first + index)) : "";
        const bool was_like_formula =
            cell.starts_with('\'') && cell.find_first_of("=+-@") == 1;  // see csv_text
        return cell.substr(was_like_formula ? 1 : 0);
    };
    const auto number = [&](std::size_t index) { return table.number(first + index); };
    return {text(0),   text(1),   text(2),
            text(3),   text(4),   number(5),
            number(6), number(7), {number(8), number(9), number(10)}};
}

TransferOrigin origin_of(const Campaign& campaign, const RecordSpan& span, const BoxConstants& constants,
                         const std::string& uhor_source) {
    const auto one_line = [](std::string text) {
        std::ranges::replace(text, '\n', ' ');
        return printable(trimmed(text));
    };
    return {one_line(campaign.name),
            one_line(turbine_name(campaign)),
            span.start,
            span.end,
            one_line(uhor_source),
            campaign.turbine.rated_power,
            campaign.turbine.rotor_diameter,
            campaign.turbine.hub_height,
            constants};
}

std::string constant_differences(const BoxConstants& there, const BoxConstants& here) {
    return differences({{"k1", there.k1, here.k1},
                        {"k_alpha", there.k_alpha, here.k_alpha},
                        {"tilt_deg", there.tilt_deg, here.tilt_deg}});
}

std::string constants_warning(const std::string& file, const BoxConstants& stored, const BoxConstants& here) {
    const auto found = constant_differences(stored, here);
    if (found.empty()) return "";
    return fmt::format(
        "{}: the transfer function was measured with other constants: {}. It is valid only for wind speeds "
        "that were "
        "measured with its own constants.",
        file, found);
}

void compare_origins(const Campaign& campaign, const TransferOrigin& stored, const TransferOrigin& here,
                     Notes& notes) {
    const std::string file = campaign.transfer.file.value_or(Columns{}).source;
    compare_turbines(campaign, file, stored, here, notes);
    if (const auto warning = constants_warning(file, stored.constants, here.constants); !warning.empty())
        notes.monitor.warning(warning);
    compare_periods(campaign, file, stored, here, notes);
}

}  // namespace spinwind::measure
