#include "engine/io/result_tables.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <future>

#include "engine/core/error.hpp"
#include "engine/core/progress.hpp"
#include "engine/core/version.hpp"
#include "engine/core/words.hpp"
#include "engine/io/hdf5.hpp"
#include "engine/io/output_folder.hpp"
#include "engine/io/staged_files.hpp"

namespace spinwind {
namespace {

constexpr const char* page_file = "report.html";

/// Empty if there is no such file, or none that can be read.
std::string stored_kind(const std::filesystem::path& file) {
    try {
        return Hdf5Reader(file).kind();
    } catch (const InputError&) {
        return "";
    }
}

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

void check_result_folder(const std::filesystem::path& folder, const ResultKind& kind) {
    for (const char* name : {result_file, page_file}) check_replaceable(folder / name);
    for (const auto& name : kind.files) check_replaceable(folder / name);
    if (const auto stored = stored_kind(folder / result_file); !stored.empty() && stored != kind.name) {
        throw InputError(
            {(folder / result_file).string()},
            fmt::format("this holds results of the kind {}, which would be lost. Choose another folder.",
                        in_quotes(stored)));
    }
}

void write_results(ResultTables tables, const ResultKind& kind, const std::filesystem::path& folder,
                   PageMaker page) {
    tables.dataset.attributes["variables"] =
        fmt::format("{}", fmt::join(gather(tables.dataset.variables, &Variable::name), " "));
    StagedFiles files;
    for (const auto& table : tables.csv)
        files.stage_bytes(folder / table.file, to_csv(tables.dataset, table));
    for (const auto& [name, text] : tables.texts) files.stage_bytes(folder / name, text);
    // On a thread of its own, as it mostly waits for the disk.
    auto stored = std::async(std::launch::async, [&] {
        files.stage(folder / result_file, [&tables](const auto& path) {
            write_hdf5(tables.dataset, path);
            File(path, O_WRONLY).sync();
        });
    });
    const std::string page_text = page(tables.dataset);
    stored.get();
    files.stage_bytes(folder / page_file, page_text);
    files.publish();
    for (const auto& name : kind.files) {
        if (std::ranges::count(tables.csv, name, &CsvTable::file) == 0 && !tables.texts.contains(name))
            std::filesystem::remove(folder / name);
    }
    // These are made on request, and users edit them.
    for (const char* name : {"report.tex", "report.md", "report.xlsx"}) {
        if (std::filesystem::exists(folder / name))
            warn(fmt::format("{} is of an earlier run. spinwind report writes it anew.",
                             (folder / name).string()));
    }
}

std::filesystem::path result_file_at(const std::filesystem::path& path) {
    std::error_code ignored;
    return std::filesystem::is_directory(path, ignored) ? path / result_file : path;
}

}  // namespace spinwind
