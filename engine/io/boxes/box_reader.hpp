#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <spinwind/mann.hpp>
#include <spinwind/monitor.hpp>
#include <vector>

#include "engine/core/dataset.hpp"
#include "engine/io/boxes/box_files.hpp"
#include "engine/io/boxes/plane_order.hpp"
#include "engine/io/files/file_bytes.hpp"
#include "mann/box/full_field.hpp"

/// Turbulence boxes on the disk. docs/box-files.md describes the formats.
namespace spinwind {

/// As in "8192×32×32".
[[nodiscard]] std::string points_text(const mann::Grid& grid);

/// What a user names as a box.
struct BoxSource {
    std::filesystem::path name;               ///< A prefix, one of the box's files, or a name for messages.
    std::shared_ptr<const Dataset> memory{};  ///< Null for files.
    LoadTool tool = LoadTool::hawc2;          ///< For which the files of a HAWC2 box were written.
};

/// A box that is open for reading.
class StoredBox {
public:
    /// Only a HAWC2 box needs `grid`; another must match it if it is given. Throws InputError.
    StoredBox(const BoxSource& source, const std::optional<mann::Grid>& grid, Monitor& monitor);

    /// A copy, with all that its format holds.
    [[nodiscard]] Dataset to_dataset() const;

    [[nodiscard]] const mann::Box& box() const { return box_; }
    [[nodiscard]] const std::vector<std::filesystem::path>& paths() const { return paths_; }
    /// The model that the file says it was made from.
    [[nodiscard]] const std::optional<mann::Model>& model() const { return model_; }

    /// Whether spinwind made it, so that it holds nothing but turbulence.
    [[nodiscard]] bool is_our_own() const { return model_ && dataset_; }
    /// Only the full-field formats hold a mean wind.
    [[nodiscard]] const std::optional<double>& wind_speed() const { return wind_speed_; }
    /// Whether such a file says that it does not repeat in time.
    [[nodiscard]] bool is_aperiodic() const { return is_aperiodic_; }
    /// Of each file, with its SHA-256. A box in memory gives that of its values.
    [[nodiscard]] std::vector<InputFile> checksums() const;

private:
    void open_files(const BoxSource& source, const std::optional<mann::Grid>& grid, Monitor& monitor);
    void open_hawc2(std::optional<mann::Grid> grid, LoadTool tool, Monitor& monitor);
    void open_full_field(BoxFormat format, Monitor& monitor);
    void open_hdf5();
    void take_decoded(const mann::Grid& grid, std::array<std::vector<float>, 3> components);
    void check_grid() const;
    void check_values() const;

    std::vector<std::filesystem::path> paths_;
    std::vector<SharedBytes> hawc2_files_;
    std::array<std::vector<float>, 3> decoded_;
    std::shared_ptr<const Dataset> dataset_;
    mann::Box box_;
    std::optional<mann::Model> model_;
    std::optional<double> wind_speed_;
    bool is_aperiodic_ = false, is_in_memory_ = false;
};

}  // namespace spinwind
