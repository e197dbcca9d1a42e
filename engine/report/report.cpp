#include "engine/report/report.hpp"

#include <array>
#include <spinwind/engine.hpp>

#include "engine/core/words.hpp"
#include "engine/io/hdf5.hpp"
#include "engine/io/output_folder.hpp"
#include "engine/io/result_tables.hpp"
#include "engine/io/staged_files.hpp"
#include "engine/report/contents/contents.hpp"
#include "engine/report/formats/formats.hpp"

namespace spinwind {
namespace {

report::Document document_of(const Dataset& results, const std::filesystem::path& file) {
    const auto kind = results.attribute_text("kind");
    if (kind == "simulation") return report::simulation_report({results});
    if (kind == "campaign") return report::campaign_report({results});
    if (kind == "angle calibration") return report::angle_report({results});
    throw InputError({file.string()},
                     "the file is of the kind " + in_quotes(kind) +
                         ". Reports are made of the results of simulate, measure and calibrate angle.");
}

}  // namespace

std::string report::html_page(const Dataset& results) {
    return to_html(document_of(results, result_file));
}

std::filesystem::path write_report(const std::filesystem::path& results, ReportFormat format) {
    constexpr std::array names{"report.html", "report.tex", "report.md", "report.xlsx"};
    constexpr std::array writers{report::to_html, report::to_latex, report::to_markdown};
    const auto source = result_file_at(results);
    auto file = source.parent_path() / names.at(static_cast<std::size_t>(format));
    const Dataset dataset = Hdf5Reader(source).dataset();
    check_replaceable(file);
    const OutputClaim claim(source.parent_path(), file.filename().string());
    StagedFiles files;
    using_stored(source, [&] {
        const auto document = document_of(dataset, source);
        if (format == ReportFormat::xlsx)
            return files.stage(file, [&document](const auto& path) { report::write_xlsx(document, path); });
        files.stage_bytes(file, writers.at(static_cast<std::size_t>(format))(document));
    });
    files.publish();
    return file;
}

}  // namespace spinwind
