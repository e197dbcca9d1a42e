#include "engine/run/folder/written_files.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <fstream>
#include <system_error>

#include "engine/core/words.hpp"
#include "engine/io/files/file.hpp"
#include "engine/run/folder/partial_files.hpp"

namespace spinwind {
namespace {

constexpr std::string_view list_heading =
    "# spinwind wrote these files, and may replace them while they are unchanged.";

std::string line_start(const std::string& name) {
    return printable(name) + '\t';
}

}  // namespace

WrittenFiles::WrittenFiles(std::filesystem::path folder) : folder_(std::move(folder)) {
    const auto path = folder_ / file_name;
    std::error_code ignored;
    const auto status = std::filesystem::symlink_status(path, ignored);
    is_users_file_ = std::filesystem::exists(status) && !std::filesystem::is_regular_file(status);
    if (!std::filesystem::is_regular_file(status)) return;
    std::ifstream stream(path);
    std::string line;
    is_users_file_ = std::getline(stream, line) && trimmed(line.substr(0, line.find('\r'))) != list_heading;
    while (!is_users_file_ && std::getline(stream, line)) lines_.insert(line.substr(0, line.find('\r')));
}

bool WrittenFiles::lists(const std::string& name, const std::string& kind) const {
    const std::string start = line_start(name) + kind + '\t';
    const auto line = lines_.lower_bound(start);
    return line != lines_.end() && line->starts_with(start);
}

bool WrittenFiles::lists(const std::string& name, const std::string& kind,
                         const std::string& checksum) const {
    return lines_.contains(line_start(name) + kind + '\t' + checksum);
}

void WrittenFiles::add(const std::string& name, const std::string& kind, const std::string& checksum) {
    lines_.insert(line_start(name) + kind + '\t' + checksum);
}

void WrittenFiles::forget(const std::string& name) {
    const std::string start = line_start(name);
    for (auto line = lines_.lower_bound(start); line != lines_.end() && line->starts_with(start);)
        line = lines_.erase(line);
}

void WrittenFiles::forget_absent_files() {
    std::set<std::string> present;
    std::error_code unreadable;
    for (const auto& entry : std::filesystem::directory_iterator(folder_, unreadable))
        present.insert(line_start(entry.path().filename().string()));
    if (unreadable) return;
    std::erase_if(lines_,
                  [&](const auto& line) { return !present.contains(line.substr(0, line.find('\t') + 1)); });
}

void WrittenFiles::remove_if_empty() const {
    std::error_code ignored;
    if (!is_users_file_ && lines_.size() == lines_.count(""))
        std::filesystem::remove(folder_ / file_name, ignored);
}

void WrittenFiles::save() const {
    if (is_users_file_) throw std::system_error(EEXIST, std::generic_category());
    const auto partial = partial_path(folder_ / file_name);
    try {
        write_file(partial,
                   fmt::format("{}\n{}\n", list_heading, joined({lines_.begin(), lines_.end()}, "\n")),
                   O_CREAT | O_TRUNC);
        std::filesystem::rename(partial, folder_ / file_name);
    } catch (const std::system_error&) {
        std::error_code ignored;
        std::filesystem::remove(partial, ignored);
        throw;
    }
}

}  // namespace spinwind
