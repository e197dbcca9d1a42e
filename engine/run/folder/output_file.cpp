#include "engine/run/folder/output_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include "engine/core/error.hpp"
#include "engine/io/files/file_endings.hpp"
#include "engine/run/folder/staged_files.hpp"

namespace spinwind {
namespace {

namespace fs = std::filesystem;

/// /dev/stdout leads to such a link. It stands for a stream that the shell has opened, also if that is a
/// file.
bool is_descriptor_link(const fs::path& link) {
    std::error_code ignored;
    return fs::canonical(link.parent_path() / ".", ignored).string().starts_with("/proc/");
}

/// The file at the end of any symbolic links. Nothing for a stream.
std::optional<fs::path> file_behind_links(const fs::path& name) {
    constexpr int most_links = 40;
    std::error_code ignored;
    fs::path path = name;
    for (int links = 0; fs::is_symlink(path, ignored); ++links) {
        if (links == most_links)
            throw InputError({name.string()}, "this symbolic link is part of a loop. Choose another -o.");
        if (is_descriptor_link(path)) return std::nullopt;
        path = path.parent_path() / fs::read_symlink(path);
    }
    if (fs::is_other(path, ignored)) return std::nullopt;
    return path;
}

}  // namespace

OutputFile::OutputFile(const fs::path& file, const std::string& kind, std::vector<fs::path> inputs,
                       Monitor& monitor)
    : path_(file) {
    refuse_to_replace_input(file, inputs);
    if (const auto format = format_named_by(file); !format.empty() && format != kind) {
        throw InputError({file.string()}, fmt::format("the ending of this name belongs to {}, but this "
                                                      "command writes {}. Give the name another ending.",
                                                      format, kind));
    }
    const auto target = file_behind_links(file);
    if (!target) return;
    path_ = *target;
    if (!path_.has_filename())
        throw InputError({file.string()}, "this is a folder. Give -o the name of a file.");
    const std::string name = path_.filename().string();
    folder_.emplace(OutputPlan{path_.parent_path(), name, kind, {name}, std::move(inputs)}, monitor);
}

void OutputFile::write(std::string_view bytes) const {
    if (!folder_) return writing(path_, [&] { write_file(path_, bytes, O_APPEND); });
    StagedFiles files(*folder_);
    files.stage_bytes(path_.filename().string(), bytes);
    files.publish();
}

void OutputFile::write_unlisted(std::string_view bytes) const {
    folder_ ? spinwind::write_unlisted(*folder_, path_.filename().string(), bytes) : write(bytes);
}

}  // namespace spinwind
