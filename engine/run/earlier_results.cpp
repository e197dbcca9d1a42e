#include "engine/run/earlier_results.hpp"

#include <memory>

#include "engine/io/files/file_bytes.hpp"
#include "engine/io/hdf5/hdf5.hpp"
#include "engine/run/format_1_tables.hpp"
#include "engine/run/result_tables.hpp"

namespace spinwind {
namespace {

namespace fs = std::filesystem;

bool has_bytes(const fs::path& file, const std::string& bytes) {
    return fs::file_size(file) == bytes.size() && SharedBytes(file, bytes.size()).view == bytes;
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
        if (name == result_file)
            return is_untouched;  // never so for the first release, which had no checksum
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
