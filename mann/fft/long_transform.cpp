#include "mann/fft/long_transform.hpp"

#include <algorithm>
#include <numbers>

#include "mann/fft/rows.hpp"
#include "mann/simd/floats.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind::mann {
namespace {

std::size_t divisor_below_root(std::size_t number) {
    std::size_t best = 1;
    for (std::size_t divisor = 2; divisor * divisor <= number; ++divisor) {
        if (number % divisor == 0) best = divisor;
    }
    return best;
}

/// In complex numbers, and a whole number of vectors.
std::size_t tile_width_for(std::size_t length, std::size_t columns) {
    constexpr std::size_t tile_size = 4096;
    return padded(2 * std::clamp<std::size_t>(tile_size / length, 1, columns)) / 2;
}

}  // namespace

LongTransform::Pass::Pass(std::size_t rows, std::size_t row_stride, std::size_t start_stride,
                          std::size_t columns)
    : length(rows),
      stride(row_stride),
      group_stride(start_stride),
      tile_width(tile_width_for(rows, columns)),
      transform(Fft::down_columns(rows, tile_width)) {}

LongTransform::LongTransform(std::size_t rows, std::size_t columns)
    : columns_(columns),
      first_(divisor_below_root(rows), 1, divisor_below_root(rows), columns),
      second_(rows / first_.length, first_.length, 1, columns) {
    first_.twiddles.reserve(rows);
    for (std::size_t row = 0; row < rows; ++row) {
        const std::size_t turns = (row / first_.length) * (row % first_.length);
        first_.twiddles.emplace_back(
            std::polar(1.0, 2 * std::numbers::pi * static_cast<double>(turns) / static_cast<double>(rows)));
    }
}

void LongTransform::start(float* matrix, std::size_t group) const {
    if (first_.length > 1) run(first_, matrix, group, 1);
}

void LongTransform::finish(float* matrix) const {
    run(second_, matrix, 0, first_.length);
}

// NOLINTNEXTLINE(readability-non-const-parameter): the tiles write through it
void LongTransform::run(const Pass& pass, float* matrix, std::size_t first_group, std::size_t count) const {
    const std::size_t tiles = (columns_ + pass.tile_width - 1) / pass.tile_width;
    constexpr std::size_t grain = 32;  // tiles that share their buffers
    parallel_ranges(count * tiles, grain, [&](std::size_t first, std::size_t end) {
        Floats modes(2 * pass.length * pass.tile_width);
        Floats values(modes.size());
        for (std::size_t task = first_group * tiles + first; task < first_group * tiles + end; ++task) {
            const std::size_t row = task / tiles * pass.group_stride;
            const std::size_t column = task % tiles * pass.tile_width;
            const Tile tile{matrix + 2 * (row * columns_ + column), pass.length,
                            2 * std::min(pass.tile_width, columns_ - column), 2 * pass.stride * columns_};
            gather(tile, modes.data(), 2 * pass.tile_width);
            pass.transform(modes.data(), values.data());
            scatter(values.data(), 2 * pass.tile_width, pass.twiddles.empty() ? nullptr : &pass.twiddles[row],
                    tile);
        }
    });
}

}  // namespace spinwind::mann
