#include "engine/run/result_tables.hpp"

#include <fmt/format.h>

#include <future>

#include "engine/core/error.hpp"
#include "engine/core/terminal.hpp"
#include "engine/core/version.hpp"
#include "engine/core/words.hpp"
#include "engine/io/hdf5/hdf5.hpp"
#include "engine/run/staged_files.hpp"

namespace spinwind {
namespace {

constexpr const char* page_file = "report.html";

}  // namespace

void ResultTables::add_column(const std::string& header, Variable variable) {
    csv.back().columns.push_back({header, variable.name});
    dataset.add(std::move(variable));
}

std::map<std::string, Attribute> result_attributes(const std::string& kind, const std::string& name,
                                                   const std::vector<InputFile>& files) {
    std::string checksums;
    for (const auto& file : files) checksums += fmt::format("{}  {}\n", file.sha256, printable(file.path));
    return {{"format_version", format_version},
            {"kind", kind},
            {"name", name},
            {"program_version", program_version()},
            {"input_files", checksums}};
}

OutputPlan plan_results(const std::filesystem::path& folder, const ResultKind& kind,
                        std::vector<std::filesystem::path> inputs, ReportMaker make_report) {
    OutputPlan plan{folder,
                    "results",
                    kind.name,
                    kind.files,
                    std::move(inputs),
                    kind.files,
                    result_recogniser(kind.name, make_report)};
    plan.names.insert({result_file, page_file});
    return plan;
}

void write_results(ResultTables tables, const OutputFolder& folder, ReportMaker make_report) {
    tables.dataset.attributes["variables"] =
        fmt::format("{}", fmt::join(gather(tables.dataset.variables, &Variable::name), " "));
    StagedFiles files(folder);
    // On a thread of its own, as it mostly waits for the disk.
    auto stored = std::async(std::launch::async, [&tables, &folder, hidden = files.reserve(result_file)] {
        std::string checksum;
        writing(folder.path_of(result_file), [&] {
            checksum = write_hdf5(tables.dataset, hidden);
            sync_file(hidden);
        });
        return checksum;
    });
    for (const auto& table : tables.csv) files.stage_bytes(table.file, to_csv(tables.dataset, table));
    for (const auto& [name, text] : tables.texts) files.stage_bytes(name, text);
    files.stage_bytes(page_file, make_report(tables.dataset, page_file, program_version()).value());
    files.note_checksum(result_file, stored.get());
    files.publish();
    // These are made on request, and users edit them.
    for (const char* name : {"report.tex", "report.md", "report.xlsx"}) {
        if (const auto report = folder.path_of(result_file).replace_filename(name);
            std::filesystem::exists(report))
            warn(fmt::format("{} is of an earlier run. spinwind report writes it anew.", report.string()));
    }
}

std::filesystem::path result_file_at(const std::filesystem::path& path) {
    std::error_code ignored;
    return std::filesystem::is_directory(path, ignored) ? path / result_file : path;
}

}  // namespace spinwind
