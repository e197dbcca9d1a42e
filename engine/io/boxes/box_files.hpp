#pragma once

#include <filesystem>
#include <optional>
#include <spinwind/mann.hpp>
#include <vector>

/// The names of a box's files. docs/box-files.md describes the formats.
namespace spinwind {

enum class BoxFormat { hawc2, bts, hdf5, bladed };

/// Whether the format holds the mean wind and the grid's height too.
[[nodiscard]] constexpr bool is_full_field(BoxFormat format) {
    return format == BoxFormat::bts || format == BoxFormat::bladed;
}

/// The format that a name's ending stands for. HAWC2's files have no ending of their own.
[[nodiscard]] std::optional<BoxFormat> box_format_named_by(const std::filesystem::path& name);

/// The files that we write for this prefix. A prefix may have its format's ending already.
[[nodiscard]] std::vector<std::filesystem::path> box_paths(const std::filesystem::path& prefix,
                                                           BoxFormat format);

struct BoxFiles {
    BoxFormat format;
    std::vector<std::filesystem::path> paths;  ///< Some of them may be missing.
};

/// `name` is one of the files or the start of their names, as we or another program made them. Throws
/// InputError if that fits no box, or several.
[[nodiscard]] BoxFiles find_box_files(const std::filesystem::path& name);

/// hipersim puts the grid into its files' names, as in "…_8192xd32xd32_1.000x4.00x4.00_s0001u.turb".
[[nodiscard]] std::optional<mann::Grid> grid_in_name(const std::filesystem::path& file);

[[nodiscard]] bool is_file(const std::filesystem::path& path);

}  // namespace spinwind
