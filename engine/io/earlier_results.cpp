#include "engine/io/earlier_results.hpp"

#include <algorithm>
#include <memory>
#include <set>

#include "engine/io/file_bytes.hpp"
#include "engine/io/format_1_tables.hpp"
#include "engine/io/hdf5.hpp"
#include "engine/io/result_tables.hpp"

namespace spinwind {
namespace {

namespace fs = std::filesystem;

bool has_bytes(const fs::path& file, const std::string& bytes) {
    return fs::file_size(file) == bytes.size() && SharedBytes(file, bytes.size()).view == bytes;
}

/// A results.h5 of the first release has no checksum. It counts as unchanged if nothing was added to it, and
/// all tables beside it agree with it.
bool is_as_first_released(const Dataset& results, const fs::path& folder) {
    static const std::set<std::string> attributes{
        "assumed",         "budget_class",  "campaign", "command",   "coverage",     "format_version",
        "input_files",     "kernel_target", "kind",     "method",    "name",         "normalised",
        "program_version", "scenario",      "seed",     "simulated", "speed_signal", "variables"};
    const auto is_known = [](const auto& attribute) { return attributes.contains(attribute.first); };
    const auto agrees = [&](const CsvTable& table) {
        return !fs::exists(folder / table.file) || has_bytes(folder / table.file, to_csv(results, table));
    };
    return std::ranges::all_of(results.attributes, is_known) &&
           results.attribute_text("variables") == variable_names(results) &&
           std::ranges::all_of(format_1_tables(results), agrees);
}

struct EarlierResults {
    std::string kind;
    ReportMaker make_report;
    std::optional<Dataset> results{};  ///< Read when they are first needed.
    bool is_untouched = false;

    bool explain(const fs::path& file) {
        const std::string name = file.filename().string();
        if (!results) {
            const Hdf5Reader reader(file.parent_path() / result_file, kind);
            is_untouched = reader.is_untouched();
            results = reader.dataset();
        }
        if (name == result_file) return is_untouched || is_as_first_released(*results, file.parent_path());
        for (const auto& table : format_1_tables(*results)) {
            if (table.file == name) return has_bytes(file, to_csv(*results, table));
        }
        const auto report = make_report(*results, name, results->attribute_text("program_version"));
        return report && has_bytes(file, *report);
    }
};

}  // namespace

std::function<bool(const fs::path&)> result_recogniser(std::string kind, ReportMaker make_report) {
    const auto earlier = std::make_shared<EarlierResults>(EarlierResults{std::move(kind), make_report});
    return [earlier](const fs::path& file) {
        try {
            return fs::is_regular_file(file.parent_path() / result_file) && earlier->explain(file);
        } catch (const std::exception&) {
            return false;  // results that cannot be read prove nothing
        }
    };
}

}  // namespace spinwind
