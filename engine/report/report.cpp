#include "engine/report/report.hpp"

#include <algorithm>
#include <array>
#include <spinwind/engine.hpp>

#include "engine/core/version.hpp"
#include "engine/core/words.hpp"
#include "engine/io/hdf5/hdf5.hpp"
#include "engine/report/contents/contents.hpp"
#include "engine/report/formats/formats.hpp"
#include "engine/run/output_folder.hpp"
#include "engine/run/result_tables.hpp"
#include "engine/run/staged_files.hpp"

namespace spinwind {
namespace {

/// In the order of ReportFormat.
constexpr std::array report_names{"report.html", "report.tex", "report.md", "report.xlsx"};
constexpr std::array text_writers{report::to_html, report::to_latex, report::to_markdown};

report::Document document_of(const Dataset& results, const std::filesystem::path& file,
                             const std::string& version) {
    const auto kind = results.attribute_text("kind");
    if (kind == "simulation") return report::simulation_report({results, version});
    if (kind == "campaign") return report::campaign_report({results, version});
    if (kind == "angle calibration") return report::angle_report({results, version});
    throw InputError({file.string()},
                     "the file is of the kind " + in_quotes(kind) +
                         ". Reports are made of the results of simulate, measure and calibrate angle.");
}

}  // namespace

std::optional<std::string> report::make_report(const Dataset& results, const std::string& name,
                                               const std::string& version) {
    const auto format =
        static_cast<std::size_t>(std::ranges::find(report_names, name) - report_names.begin());
    if (format >= text_writers.size()) return std::nullopt;
    return text_writers[format](document_of(results, result_file, version));
}

std::filesystem::path write_report(const std::filesystem::path& results, ReportFormat format) {
    const auto source = result_file_at(results);
    const std::string name = report_names.at(static_cast<std::size_t>(format));
    const Dataset dataset = Hdf5Reader(source).dataset();
    return using_stored(source, [&] {
        const auto document = document_of(dataset, source, program_version());
        const std::string kind = dataset.attribute_text("kind");
        const OutputFolder folder({source.parent_path(),
                                   name,
                                   kind,
                                   {name},
                                   {source},
                                   {},
                                   result_recogniser(kind, report::make_report)});
        StagedFiles files(folder);
        if (format == ReportFormat::xlsx) {
            files.stage(name, [&document](const auto& path) { report::write_xlsx(document, path); });
        } else {
            files.stage_bytes(name, text_writers.at(static_cast<std::size_t>(format))(document));
        }
        files.publish();
        return folder.path_of(name);
    });
}

}  // namespace spinwind
