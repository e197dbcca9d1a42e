#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <spinwind/mann.hpp>
#include <vector>

namespace spinwind {

struct NetcdfBox {
    mann::Grid grid;
    std::array<std::vector<float>, 3> components;
    std::optional<mann::Model> model;
};

/// hipersim's one array over uvw, x, y and z, or mannrs's three over x, y and z. Throws InputError.
[[nodiscard]] NetcdfBox read_netcdf_box(const std::filesystem::path& path);

}  // namespace spinwind
