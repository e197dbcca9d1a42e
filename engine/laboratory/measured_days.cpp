#include "engine/laboratory/measured_days.hpp"

#include <algorithm>

#include "engine/core/time.hpp"
#include "engine/core/words.hpp"

namespace spinwind::laboratory {
namespace {

/// `to` itself is no part of the time.
void add_days(Time from, Time to, Days& days) {
    for (auto day = std::chrono::floor<std::chrono::days>(from); day < to; day += std::chrono::days(1))
        days.insert(days.end(), day);
}

Days days_of_records(const Dataset& campaign) {
    Days days;
    if (campaign.texts("start").at(0).empty()) return days;  // the records have no times
    const auto starts = campaign.numbers("record");
    const auto removed_by = campaign.numbers("record_filter");
    const Duration length = duration_of(campaign.number("averaging"));
    for (std::size_t row = 0; row < starts.size(); ++row) {
        const Time start(duration_of(starts[row]));
        if (removed_by.at(row) == 0) add_days(start, start + length, days);
    }
    return days;
}

}  // namespace

std::vector<std::string> turbines_in(const Dataset& results) {
    if (results.attributes.contains("turbine")) return {results.attribute_text("turbine")};
    auto names = results.optional_texts(results.has("turbine") ? "turbine" : "campaign_turbine");
    if (std::ranges::count(names, "") > 0) names.clear();
    return names;
}

Days measured_days(const Dataset& results, const std::string& turbine) {
    const std::string kind = results.attribute_text("kind");
    if (kind == "campaign") return days_of_records(results);
    Days days;
    if (kind != "fleet" && kind != "comparison") return days;
    const auto names = turbines_in(results);
    const std::string prefix = kind == "fleet" ? "turbine_" : "campaign_";
    const auto& starts = results.texts(prefix + "start");
    const auto folders = results.optional_texts("turbine_folder");
    for (std::size_t i = 0; i < starts.size(); ++i) {
        if (!turbine.empty() && !names.empty() && lowercase(turbine) != lowercase(names.at(i))) continue;
        const auto part =
            std::ranges::find_if(results.parts, [&](const auto& one) { return one.first == folders.at(i); });
        const auto from = parse_time(starts[i]);
        const auto to = parse_time(results.texts(prefix + "end").at(i));
        if (part != results.parts.end()) {
            days.merge(days_of_records(part->second));
        } else if (from && to) {
            add_days(*from, *to, days);
        }
    }
    return days;
}

}  // namespace spinwind::laboratory
