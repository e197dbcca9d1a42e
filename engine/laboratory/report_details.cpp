#include "engine/laboratory/report_details.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/core/written_time.hpp"
#include "engine/io/files/checksum.hpp"
#include "engine/io/files/file_bytes.hpp"
#include "engine/io/yaml/setting.hpp"
#include "engine/io/yaml/yaml_tree.hpp"

namespace spinwind::laboratory {
namespace {

const KeyTable& report_keys() {
    static const KeyTable all = [] {
        KeyTable table{"the report's details"};
        declare_report(table);
        return table;
    }();
    return all;
}

std::string text_if_given(const Setting& section, const char* key) {
    if (!section.has(key) || section[key].is_empty()) return "";
    std::string text(trimmed(section[key].text()));
    return text.erase(text.find_last_not_of('\n') + 1);  // a block of text in YAML ends with a line break
}

Date date_if_given(const Setting& section, const char* key) {
    const std::string text = text_if_given(section, key);
    if (text.empty()) return std::nullopt;
    std::set<std::chrono::sys_days> readings;
    for (const Time time : parse_written_time(text).value_or(WrittenTime{}).clock.by_order) {
        if (time != ClockReadings::none) readings.insert(std::chrono::floor<std::chrono::days>(time));
    }
    if (readings.size() != 1) {
        section[key].fail(fmt::format(
            "is {}, which {}. Write the year, the month and the day, as in 2026-03-31.", in_quotes(text),
            readings.empty() ? "is not a date" : "can be read as more than one date"));
    }
    return *readings.begin();
}

CalibratedInstrument read_instrument(const Setting& item) {
    CalibratedInstrument instrument;
    instrument.name = item["name"].heading();
    instrument.model = text_if_given(item, "model");
    instrument.serial_number = text_if_given(item, "serial_number");
    instrument.certificate = text_if_given(item, "certificate");
    instrument.turbine = text_if_given(item, "turbine");
    instrument.where = item.where();
    const auto read_span = [&item](const char* first_key, const char* last_key, Date& first, Date& last) {
        first = date_if_given(item, first_key);
        last = date_if_given(item, last_key);
        if (first && last && *last < *first) {
            item[last_key].fail(
                fmt::format("is {}, which is earlier than {} ({}). Correct one of the two dates.",
                            date_text(last), first_key, date_text(first)));
        }
    };
    read_span("calibrated", "expires", instrument.calibrated, instrument.expires);
    read_span("used_from", "used_until", instrument.used_from, instrument.used_until);
    return instrument;
}

ReportPicture read_picture(const Setting& item) {
    const std::filesystem::path path = item["file"].path();
    ReportPicture picture;
    picture.caption = text_if_given(item, "caption");
    if (picture.caption.empty()) picture.caption = path.filename().string();
    picture.subject = item["subject"].word();
    picture.turbine = text_if_given(item, "turbine");
    picture.where = item.where();
    try {
        std::string bytes = read_bytes(path, max_image_bytes);
        picture.file = {path.filename().string(), sha256(bytes)};
        picture.image = image_from(std::move(bytes), path.string());
    } catch (const InputError& error) {
        throw InputError(item["file"].where(), error.what());
    }
    return picture;
}

}  // namespace

ReportDetails take_report_details(Settings& settings) {
    auto& keys = settings.tree.children;
    const auto given = std::ranges::find(keys, std::string(report_key), &SettingsNode::key);
    if (given == keys.end()) return {};
    Settings own = Settings::from(settings.tree.where.source);
    own.tree.kind = SettingsNode::Kind::map;
    own.folder = settings.folder;
    own.tree.children.splice(own.tree.children.end(), keys, given);

    Monitor silent;
    const Setting report = Setting(own, report_keys(), silent)[report_key];
    ReportDetails details;
    for (const char* key : {"number", "revision", "laboratory", "client", "author", "approver", "statement"})
        details.texts.emplace_back(key, text_if_given(report, key));
    details.texts.emplace_back("date", date_text(date_if_given(report, "date")));
    std::erase_if(details.texts, [](const auto& entry) { return entry.second.empty(); });
    if (report.has("instruments"))
        details.instruments = gather(report["instruments"].items(), read_instrument);
    if (report.has("pictures")) details.pictures = gather(report["pictures"].items(), read_picture);
    if (!details.texts.empty() || !details.instruments.empty() || !details.pictures.empty())
        details.yaml = to_yaml(own.tree);
    return details;
}

std::string date_text(Date date) {
    return date ? time_text(*date, 0).substr(0, 10) : "";
}

}  // namespace spinwind::laboratory
