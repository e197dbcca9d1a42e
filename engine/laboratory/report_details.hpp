#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "engine/core/settings.hpp"
#include "engine/io/images/image.hpp"
#include "engine/io/yaml/keys.hpp"

/// What a laboratory adds to results, so that their report can be signed. docs/reports.md describes the keys.
namespace spinwind::laboratory {

using Date = std::optional<std::chrono::sys_days>;

/// An instrument with one calibration. Each of the dates includes its whole day, in UTC.
struct CalibratedInstrument {
    std::string name, model, serial_number, certificate, turbine;
    Date calibrated, expires, used_from, used_until;
    Location where;
};

struct ReportPicture {
    std::string caption, subject, turbine;
    InputFile file;
    Image image;
    Location where;
};

struct ReportDetails {
    std::vector<std::pair<std::string, std::string>> texts;  ///< By their keys, as in "client".
    std::vector<CalibratedInstrument> instruments;
    std::vector<ReportPicture> pictures;
    std::string yaml;  ///< The key `report`, with whole paths. It is empty if no detail was given.
};

inline constexpr const char* report_key = "report";

void declare_report(KeyTable& table);

/// Reads the key `report` and its pictures, and takes that key out of the settings. So it never counts as a
/// part of a scenario or a campaign. Throws InputError.
[[nodiscard]] ReportDetails take_report_details(Settings& settings);

/// As in "2026-03-01". It is empty for no date.
[[nodiscard]] std::string date_text(Date date);

}  // namespace spinwind::laboratory
