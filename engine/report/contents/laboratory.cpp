#include "engine/report/contents/laboratory.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <stdexcept>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/laboratory/stored_details.hpp"
#include "engine/report/contents/contents.hpp"

namespace spinwind::report {
namespace {

void add_identification(const Dataset& results, Document& document) {
    for (const auto& [label, key] : {std::pair("Report number", "number"),
                                     {"Revision", "revision"},
                                     {"Date of issue", "date"},
                                     {"Laboratory", "laboratory"},
                                     {"Client", "client"}}) {
        if (auto text = detail_text(results, key); !text.empty())
            document.identification.emplace_back(label, std::move(text));
    }
    const auto number = detail_text(results, "number");
    const auto revision = detail_text(results, "revision");
    if (!number.empty())
        document.page_footer = "Report " + number + (revision.empty() ? "" : ", revision " + revision);
}

/// The days on which an instrument was in use, if that was not the whole campaign.
std::string days_in_use(const std::string& from, const std::string& until) {
    if (from.empty()) return until.empty() ? "" : "until " + until;
    return until.empty() ? "from " + from : from + " to " + until;
}

void add_instruments(const Dataset& results, Document& document) {
    if (!results.has("report_instrument")) return;
    const auto texts = [&results](const std::string& name) {
        return results.texts("report_instrument_" + name);
    };
    const std::map<std::string, const char*> validity_words{{"valid", "yes"},
                                                            {"valid in part", "yes, on some of the days"},
                                                            {"not used", "not needed"},
                                                            {"expired", "NO: expired"},
                                                            {"calibrated later", "NO: calibrated later"},
                                                            {"dates missing", "not known: a date is missing"},
                                                            {"not checked", ""}};
    const auto names = texts("name");
    const auto codes = texts("validity");
    const auto in_use =
        gather(indices(names.size()), [from = texts("used_from"), until = texts("used_until")](
                                          std::size_t i) { return days_in_use(from.at(i), until.at(i)); });
    const auto required = [&texts](const char* name) {
        return gather(texts(name),
                      [](const std::string& text) { return Cell{text.empty() ? "not given" : text}; });
    };
    const bool is_checked = std::ranges::count(codes, "not checked") == 0;
    document.setup.add(table_of(
        instruments_title,
        {{"Instrument", words(names)},
         {"Turbine", words(texts("turbine"))},
         {"Make and type", words(texts("model"))},
         {"Serial number", required("serial_number")},
         {"Certificate", required("certificate")},
         {"Calibrated on", required("calibrated")},
         {"Valid until", required("expires")},
         {"In use", words(in_use)},
         {"Valid for the records",
          gather(codes, [&](const std::string& code) { return Cell{validity_words.at(code)}; })}},
        is_checked ? "The dates were compared with the days, in UTC, on which the records were measured."
                   : "The dates could not be compared with the records, because these results have no period "
                     "of measurement."));

    const auto invalid = laboratory::uncalibrated_instruments(results);
    if (invalid.empty()) return;
    auto& answer = document.answer.paragraphs;
    answer.insert(answer.begin(),
                  fmt::format("CALIBRATION NOT VALID: some or all of the records were measured without a "
                              "valid calibration of {}. The table of warnings gives the dates.",
                              joined(gather(invalid, in_quotes), ", ")));
}

void add_pictures(const Dataset& results, Document& document) {
    if (!results.has("report_picture")) return;
    const auto text = [&results](const std::string& name, std::size_t i) {
        return results.texts("report_picture_" + name).at(i);
    };
    const auto* stored = std::get_if<Flags>(&results.at("report_picture_bytes").values);
    if (stored == nullptr) throw std::out_of_range("the pictures are not stored as bytes");
    std::string_view rest(reinterpret_cast<const char*>(stored->data()), stored->size());
    const auto sizes = results.numbers("report_picture_size");
    std::string checksums;
    for (std::size_t i = 0; i < sizes.size(); ++i) {
        const std::string type = text("type", i);
        if (!(sizes[i] > 0 && sizes[i] <= static_cast<double>(rest.size())) ||
            (type != "png" && type != "jpeg"))
            throw std::out_of_range("a picture has a wrong size or type");
        const auto size = static_cast<std::size_t>(sizes[i]);
        Picture& picture = document.setup.pictures.emplace_back();
        picture.caption = text("caption", i);
        if (!text("turbine", i).empty()) picture.caption += fmt::format(" (turbine {})", text("turbine", i));
        if (text("subject", i) == "map") picture.height_mm = 200;  // its details must be readable
        picture.image.type = type;
        picture.image.bytes = rest.substr(0, size);
        picture.image.width = std::lround(results.numbers("report_picture_width").at(i));
        picture.image.height = std::lround(results.numbers("report_picture_height").at(i));
        rest.remove_prefix(size);
        checksums += fmt::format("{}  {}\n", text("sha256", i), printable(text("file", i)));
    }
    document.repeating.listings.push_back(
        {"The files of the pictures, and their SHA-256 checksums", checksums});
}

void add_signatures(const Dataset& results, Document& document) {
    Section& section = document.signatures;
    std::vector<std::string> missing;
    for (const std::string key :
         {"number", "revision", "date", "laboratory", "client", "author", "approver"}) {
        if (detail_text(results, key).empty()) missing.push_back("report." + key);
    }
    if (!missing.empty())
        section.paragraphs.push_back(fmt::format("Before this report is signed, it still needs {} {}.",
                                                 missing.size() == 1 ? "the key" : "the keys",
                                                 joined(missing, ", ")));
    if (auto statement = detail_text(results, "statement"); !statement.empty())
        section.paragraphs.push_back(std::move(statement));
    Table lines{"The author and the approver",
                {"Role", "Name", "Date", "Signature"},
                {},
                "This is the end of the report."};
    lines.is_form = true;
    for (const auto& [role, key] : {std::pair("Written by", "author"), {"Approved by", "approver"}})
        lines.rows.push_back(words({role, detail_text(results, key), "", ""}));
    section.add(std::move(lines));
}

}  // namespace

std::string detail_text(const Dataset& results, const std::string& key) {
    return results.attributes.contains("report_" + key) ? results.attribute_text("report_" + key) : "";
}

std::string pictures_of(const Dataset& results, const std::string& subject) {
    const auto subjects = results.optional_texts("report_picture_subject");
    std::vector<std::string> numbers;
    for (std::size_t i = 0; i < subjects.size(); ++i) {
        if (subjects[i] == subject) numbers.push_back(std::to_string(i + 1));
    }
    if (numbers.empty()) return "";
    return (numbers.size() == 1 ? "Picture " : "Pictures ") + listed_with_and(numbers);
}

void add_laboratory_details(const Dataset& results, Document& document) {
    add_identification(results, document);
    add_instruments(results, document);
    add_pictures(results, document);
    add_signatures(results, document);
}

}  // namespace spinwind::report
