#include "engine/run/earlier_results.hpp"

#include <memory>

#include "engine/io/files/file_bytes.hpp"
#include "engine/io/hdf5/hdf5.hpp"
#include "engine/io/hdf5/using_stored.hpp"
#include "engine/report/report.hpp"
#include "engine/run/result_files.hpp"
#include "engine/run/stored_results.hpp"

namespace spinwind {
namespace {

namespace fs = std::filesystem;

bool has_bytes(const fs::path& file, const std::string& bytes) {
    return fs::file_size(file) == bytes.size() && SharedBytes(file, bytes.size()).view == bytes;
}

struct EarlierResults {
    std::string kind;
    std::optional<Dataset> results{};  ///< Read when they are first needed.
    bool is_untouched = false;

    bool explain(const fs::path& file) {
        const std::string name = file.filename().string();
        if (!results) {
            const Hdf5Reader reader(file.parent_path() / result_file);
            if (listed_kind(reader.kind()) != kind) return false;
            is_untouched = reader.is_untouched();
            results = read_results(reader, file.parent_path() / result_file);
        }
        if (name == result_file)
            return is_untouched;  // never so for the first release, which had no checksum
        for (const DerivedFile& derived : derived_files(*results)) {
            if (derived.name == name) return has_bytes(file, derived.bytes());
        }
        for (const auto format : {ReportFormat::html, ReportFormat::latex, ReportFormat::markdown}) {
            if (name != report::report_name(format)) continue;
            const auto document =
                report::document_of(*results, result_file, results->attribute_text("program_version"));
            return has_bytes(file, report::report_files(document, format).report);
        }
        return false;
    }
};

}  // namespace

std::function<bool(const fs::path&)> result_recogniser(std::string kind) {
    const auto earlier = std::make_shared<EarlierResults>(EarlierResults{std::move(kind)});
    return [earlier](const fs::path& file) {
        try {
            return fs::is_regular_file(file.parent_path() / result_file) && earlier->explain(file);
        } catch (const Stopped&) {
            throw;
        } catch (const std::exception&) {
            return false;  // results that cannot be read prove nothing
        }
    };
}

}  // namespace spinwind
