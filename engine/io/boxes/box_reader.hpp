#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <spinwind/mann.hpp>
#include <vector>

#include "engine/core/dataset.hpp"
#include "engine/io/files/file_bytes.hpp"

/// Turbulence boxes on the disk. docs/mann.md describes the formats.
namespace spinwind {

enum class BoxFormat { hawc2, bts, hdf5 };

/// The files of the box with this prefix. A prefix may have its format's ending already.
[[nodiscard]] std::vector<std::filesystem::path> box_paths(const std::filesystem::path& prefix,
                                                           BoxFormat format);

/// As in "8192×32×32".
[[nodiscard]] std::string points_text(const mann::Grid& grid);

/// What a user names as a box.
struct BoxSource {
    std::filesystem::path name;               ///< A prefix, one of the box's files, or a name for messages.
    std::shared_ptr<const Dataset> memory{};  ///< Null for files.
};

/// A box that is open for reading.
class StoredBox {
public:
    /// Only a HAWC2 box needs `grid`; another must match it if it is given. Throws InputError.
    StoredBox(const BoxSource& source, const std::optional<mann::Grid>& grid);

    /// A copy, with all that its format holds.
    [[nodiscard]] Dataset to_dataset() const;

    [[nodiscard]] const mann::Box& box() const { return box_; }
    [[nodiscard]] const std::vector<std::filesystem::path>& paths() const { return paths_; }
    /// The model that the file says it was made from.
    [[nodiscard]] const std::optional<mann::Model>& model() const { return model_; }

    /// Whether the file holds a mean wind by its format.
    [[nodiscard]] bool has_mean_wind() const { return has_mean_wind_; }
    /// Of each file, with its SHA-256. A box in memory gives that of its values.
    [[nodiscard]] std::vector<InputFile> checksums() const;

private:
    void open_hawc2(const std::optional<mann::Grid>& grid);
    void open_bts();
    void open_hdf5();
    void check_grid() const;
    void check_values() const;

    std::vector<std::filesystem::path> paths_;
    std::vector<SharedBytes> hawc2_files_;
    std::array<std::vector<float>, 3> decoded_;
    std::shared_ptr<const Dataset> dataset_;
    mann::Box box_;
    std::optional<mann::Model> model_;
    bool has_mean_wind_ = false, is_in_memory_ = false;
};

}  // namespace spinwind
