#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/report/contents/campaign.hpp"
#include "engine/report/contents/laboratory.hpp"

namespace spinwind::report {
namespace {

/// What the key `report` gives for a description, or a pointer to it. Empty if it gives nothing.
std::string described_by_details(const Dataset& results, const std::string& key) {
    const std::map<std::string, const char*> picture_subjects{{"spinner", "spinner"},
                                                              {"sensor_photographs", "mounting"},
                                                              {"site_photographs", "site"},
                                                              {"site_map", "map"}};
    if (const auto subject = picture_subjects.find(key); subject != picture_subjects.end()) {
        const std::string pictures = pictures_of(results, subject->second);
        return pictures.empty() ? "" : fmt::format("See {}.", pictures);
    }
    if (key == "equipment" && results.has("report_instrument")) return "See the table of instruments.";
    const bool is_in_heading = (key == "laboratory" && !detail_text(results, "laboratory").empty() &&
                                !detail_text(results, "number").empty()) ||
                               (key == "customer" && !detail_text(results, "client").empty());
    return is_in_heading ? "See the first page." : "";
}

std::string description_text(const Dataset& results, std::size_t item) {
    const std::string& own = results.texts("description_text").at(item);
    const std::string details = described_by_details(results, results.texts("description").at(item));
    if (own.empty() || details.empty()) return own + details;
    return own + (own.ends_with('\n') ? "" : "\n") + details;
}

}  // namespace

std::vector<std::string> missing_descriptions(const Dataset& results) {
    const auto& keys = results.texts("description");
    std::vector<std::string> missing;
    for (std::size_t item = 0; item < keys.size(); ++item) {
        if (description_text(results, item).empty()) missing.push_back(keys[item]);
    }
    return missing;
}

std::string keys_that_describe(const std::string& key) {
    const std::map<std::string, const char*> others{
        {"laboratory", "report.laboratory and report.number,"},
        {"customer", "report.client"},
        {"equipment", "report.instruments"},
        {"spinner", "a picture with the subject spinner"},
        {"sensor_photographs", "a picture with the subject mounting"},
        {"site_photographs", "a picture with the subject site"},
        {"site_map", "a picture with the subject map"}};
    return (others.contains(key) ? others.at(key) + std::string(" or ") : "") + "description." + key;
}

void add_setup(const Dataset& results, Document& document) {
    document.setup.add(table_of(
        turbine_title, {{"Quantity", words({"Rated power, kW", "Rotor diameter, m", "Hub height, m"})},
                        {"Value", plain({results.number("rated_power"), results.number("rotor_diameter"),
                                         results.number("hub_height")})}}));
    const auto& keys = results.texts("description");
    const auto texts = gather(indices(keys.size()), [&](std::size_t item) {
        const std::string text = description_text(results, item);
        return text.empty() ? fmt::format("MISSING: give {}.", keys_that_describe(keys[item])) : text;
    });
    document.setup.add(
        table_of(descriptions_title,
                 {{"Item", words(results.texts("description_label"))}, {"Description", words(texts)}},
                 "Pedersen and Gómez Arranz (2018) ask for these descriptions in chapter 8 and Annex B.8."));

    auto& answer = document.answer.paragraphs;
    if (const auto assumed = std::ranges::count(results.optional_numbers("input_assumed"), 1); assumed > 0)
        answer.push_back(fmt::format("The results rest on {}. The section Assumptions lists all inputs.",
                                     counted(assumed, "assumed input")));
    if (const auto missing = missing_descriptions(results).size(); missing > 0)
        answer.push_back(
            fmt::format("The section Test set-up has {}.", counted(missing, "missing description")));
}

}  // namespace spinwind::report
