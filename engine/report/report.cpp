#include "engine/report/report.hpp"

#include <array>

#include "engine/core/error.hpp"
#include "engine/core/words.hpp"
#include "engine/report/contents/contents.hpp"
#include "engine/report/formats/formats.hpp"

namespace spinwind::report {
namespace {

Document unsigned_document(const Dataset& results, const std::string& source) {
    const auto kind = results.attribute_text("kind");
    if (kind == "simulation") return simulation_report(results);
    if (kind == "sweep") return sweep_report(results);
    if (kind == "campaign") return campaign_report(results);
    if (kind == "fleet") return fleet_report(results);
    if (kind == "comparison") return comparison_report(results);
    if (kind == "angle calibration") return angle_report(results);
    if (kind == "lateral calibration") return lateral_report(results);
    throw InputError({source}, "the file is of the kind " + in_quotes(kind) +
                                   ". Reports are made of the results of simulate, measure, compare, "
                                   "calibrate angle and calibrate lateral.");
}

}  // namespace

Document document_of(const Dataset& results, const std::string& source, const std::string& version) {
    Document document = unsigned_document(results, source);
    document.repeating.tables.front().rows.push_back({{"Report written by"}, {"spinwind " + version}});
    return document;
}

std::string report_name(ReportFormat format) {
    constexpr std::array names{"report.html", "report.tex", "report.md", "report.xlsx"};
    return names.at(static_cast<std::size_t>(format));
}

std::string report_bytes(const Document& document, ReportFormat format) {
    constexpr std::array writers{to_html, to_latex, to_markdown, to_xlsx};
    return writers.at(static_cast<std::size_t>(format))(document);
}

}  // namespace spinwind::report
