#include "engine/run/stored_results.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/core/gather.hpp"
#include "engine/core/tally.hpp"
#include "engine/core/words.hpp"
#include "engine/io/hdf5/hdf5_checksums.hpp"
#include "engine/io/hdf5/using_stored.hpp"
#include "engine/measure/dataset/stored_campaign.hpp"
#include "engine/run/format_1_tables.hpp"
#include "engine/run/result_files.hpp"
#include "engine/simulate/reduce/stored_simulation.hpp"

namespace spinwind {
namespace {

/// A line for each table, with tabs between its parts: the file, the dimensions, the needed column, and then
/// each column's header and variable.
std::string tables_text(const std::vector<CsvTable>& tables) {
    std::string text;
    for (const auto& [file, dimensions, columns, needed_column] : tables) {
        text += fmt::format("{}\t{}\t{}", file, joined(dimensions, " "), needed_column);
        for (const auto& [header, variable] : columns) text += '\t' + printable(header) + '\t' + variable;
        text += '\n';
    }
    return text;
}

std::vector<CsvTable> tables_from(const std::string& text) {
    return gather(split(text, '\n'), [](const std::string& line) {
        const auto parts = split(line, '\t');
        CsvTable table{parts.at(0), split(parts.at(1), ' '), {}, parts.at(2)};
        for (std::size_t i = 3; i < parts.size(); i += 2)
            table.columns.push_back({parts[i], parts.at(i + 1)});
        return table;
    });
}

}  // namespace

Dataset read_results(const std::filesystem::path& file) {
    return read_results(Hdf5Reader(file), file);
}

Dataset read_results(const Hdf5Reader& reader, const std::filesystem::path& file) {
    Dataset results = reader.dataset();
    using_stored(file, [&results] {
        results.tables = results.attributes.contains("tables") ? tables_from(results.attribute_text("tables"))
                                                               : format_1_tables(results);
        const std::string kind = results.attribute_text("kind");
        if (kind == "simulation") complete_simulation(results);
        if (kind == "campaign") measure::complete_campaign(results);
    });
    return results;
}

void read_parts(const std::filesystem::path& file, Dataset& results, Monitor& monitor) {
    const std::string noun = part_noun(results);
    Tally lacking;
    for (const std::string& folder : using_stored(file, [&results] { return part_folders(results); })) {
        const auto own = file.parent_path() / folder / result_file;
        std::error_code ignored;
        Dataset part = std::filesystem::exists(own, ignored) ? read_results(own) : Dataset{};
        const auto is_alike = [&](const char* name) {
            return part.attributes[name] == results.attributes[name];
        };
        const auto has_own_files = [&] {  // a variant reads only some of the sweep's
            return std::ranges::all_of(
                split(part.attribute_text("input_files"), '\n'), [&](const auto& line) {
                    return results.attribute_text("input_files").find(line) != std::string::npos;
                });
        };
        if (noun == "variant" ? is_alike("sweep") && has_own_files()
                              : is_alike("campaign") && is_alike("input_files")) {
            results.parts.emplace_back(folder, std::move(part));
        } else {
            lacking.add({own.string()});
        }
    }
    if (lacking.count > 0)
        monitor.warning(
            fmt::format("{}: this file is missing or belongs to another run, so its {} is left out ({}).",
                        lacking.first.text(), noun, counted(lacking.count, "such " + noun)));
}

void describe_for_storage(Dataset& results) {
    results.attributes.erase("checksums");  // results that were read have those of their old file
    results.attributes["tables"] = tables_text(results.tables);
    results.attributes["variables"] = joined(gather(results.variables, &Variable::name), " ");
}

Dataset as_stored(Dataset results) {
    for (auto& [folder, part] : results.parts) part = as_stored(std::move(part));
    describe_for_storage(results);
    std::string checksums = hdf5::content_checksums(results);
    results.attributes[hdf5::checksums_attribute] = std::move(checksums);
    return results;
}

}  // namespace spinwind
