#include "engine/io/boxes/plane_order.hpp"

#include "mann/simd/threads.hpp"

namespace spinwind {

std::vector<float> in_order_of(LoadTool tool, const mann::Box& box, std::size_t component) {
    const auto [nx, ny, nz] = box.grid.points;
    std::vector<float> values;
    values.reserve(nx * ny * nz);
    for (std::size_t plane = 0; plane < nx; ++plane) {
        mann::check_stop();
        const std::size_t x = tool == LoadTool::hawc2 ? plane : nx - 1 - plane;
        for (std::size_t row = 0; row < ny; ++row) {
            const std::size_t y = tool == LoadTool::openfast ? ny - 1 - row : row;
            const auto column = box.components[component].subspan((x * ny + y) * nz, nz);
            values.insert(values.end(), column.begin(), column.end());
        }
    }
    return values;
}

}  // namespace spinwind
