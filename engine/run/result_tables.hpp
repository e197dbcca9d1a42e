#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "engine/core/dataset.hpp"
#include "engine/core/error.hpp"
#include "engine/io/files/checksum.hpp"
#include "engine/run/earlier_results.hpp"
#include "engine/run/output_folder.hpp"

namespace spinwind {

inline constexpr const char* result_file = "results.h5";

/// All that a run writes: results.h5, the tables of its variables, and any other files by name.
struct ResultTables {
    Dataset dataset;
    std::vector<CsvTable> csv;
    std::map<std::string, std::string> texts;

    /// Adds a variable, and a column with it to the latest CSV table.
    void add_column(const std::string& header, Variable variable);
};

/// The root attributes that every results.h5 has.
[[nodiscard]] std::map<std::string, Attribute> result_attributes(const std::string& kind,
                                                                 const std::string& name,
                                                                 const std::vector<InputFile>& files);

/// One kind of run, and the files that it may write besides results.h5 and report.html.
struct ResultKind {
    std::string name;
    std::set<std::string> files;
};

/// For a run that may write all files of its kind. Those of an earlier run that this one lacks are removed,
/// so that the folder never describes two runs.
[[nodiscard]] OutputPlan plan_results(const std::filesystem::path& folder, const ResultKind& kind,
                                      std::vector<std::filesystem::path> inputs, ReportMaker make_report);

/// Replaces the folder's files once all of the new ones are on the disk.
void write_results(ResultTables tables, const OutputFolder& folder, ReportMaker make_report);

/// The results.h5 in a folder, or the path itself if it is no folder.
[[nodiscard]] std::filesystem::path result_file_at(const std::filesystem::path& path);

/// Calls `use`, and blames the file if that misses a variable or attribute.
template <class Use>
auto using_stored(const std::filesystem::path& file, Use use) {
    try {
        return use();
    } catch (const std::out_of_range& error) {
        throw InputError({file.string()}, std::string("the file is damaged, or spinwind did not write it: ") +
                                              error.what() + ".");
    }
}

/// `value_of` each item, as a variable's values.
template <class Items, class Function>
[[nodiscard]] auto gather(const Items& items, Function value_of) {
    std::vector<std::decay_t<std::invoke_result_t<Function, decltype(*items.begin())>>> values;
    values.reserve(items.size());
    for (const auto& item : items) values.push_back(std::invoke(value_of, item));
    return values;
}

}  // namespace spinwind
