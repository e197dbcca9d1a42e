#include "engine/report/report.hpp"

#include <fmt/format.h>

#include <array>

#include "engine/core/error.hpp"
#include "engine/core/words.hpp"
#include "engine/io/files/fast_checksum.hpp"
#include "engine/report/contents/campaign.hpp"
#include "engine/report/contents/contents.hpp"
#include "engine/report/contents/laboratory.hpp"
#include "engine/report/formats/formats.hpp"
#include "engine/report/formats/text.hpp"

namespace spinwind::report {
namespace {

Document document_of_kind(const Dataset& results, const std::string& source) {
    const auto kind = results.attribute_text("kind");
    if (kind == "simulation") return simulation_report(results);
    if (kind == "sweep") return sweep_report(results);
    if (kind == "campaign") return campaign_report(results);
    if (kind == "fleet") return fleet_report(results);
    if (kind == "comparison") return comparison_report(results);
    if (kind == "angle calibration") return angle_report(results);
    if (kind == "lateral calibration") return lateral_report(results);
    if (kind == "validation") return validation_report(results);
    throw InputError({source}, "the file is of the kind " + in_quotes(kind) +
                                   ". Reports can be made only from the results of simulate, measure, "
                                   "compare, validate, calibrate angle and calibrate lateral.");
}

}  // namespace

Document document_of(const Dataset& results, const std::string& source, const std::string& version) {
    Document document = document_of_kind(results, source);
    document.repeating.tables.front().rows.push_back({{"Report written by"}, {"spinwind " + version}});
    add_laboratory_details(results, document);
    document.page_footer = shortened(document.page_footer, 80);
    if (results.attribute_text("kind") == "campaign") add_requirements(results, document);
    return document;
}

std::string report_name(ReportFormat format) {
    constexpr std::array names{"report.html", "report.tex", "report.md", "report.xlsx"};
    return names.at(static_cast<std::size_t>(format));
}

ReportFiles report_files(const Document& document, ReportFormat format) {
    ReportFiles files;
    const ImageLinker link = [&files](const std::string& label, const Image& image) {
        const std::string name =
            fmt::format("{}-{}.{}", anchor_of(label), fast_checksum(image.bytes).substr(0, 8),
                        image.type == "jpeg" ? "jpg" : image.type.substr(0, 3));
        files.images[name] = image.bytes;
        return fmt::format("{}/{}", images_folder, name);
    };
    if (format == ReportFormat::html) files.report = to_html(document);
    if (format == ReportFormat::latex) files.report = to_latex(document, link);
    if (format == ReportFormat::markdown) files.report = to_markdown(document, link);
    if (format == ReportFormat::markdown) files.word_styles = word_styles(document);
    if (format == ReportFormat::xlsx) files.report = to_xlsx(document);
    return files;
}

std::string report_bytes(const Document& document, ReportFormat format) {
    if (format != ReportFormat::markdown) return report_files(document, format).report;
    return to_markdown(document,
                       [](const std::string& /*label*/, const Image& image) { return image.data_url(); });
}

}  // namespace spinwind::report
