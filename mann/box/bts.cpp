#include "mann/box/bts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <stdexcept>

#include "mann/generate/lattice.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind::mann {
namespace {

static_assert(std::endian::native == std::endian::little, "box files are little-endian");

constexpr std::int16_t aperiodic_id = 7;
constexpr std::int16_t periodic_id = 8;

/// All that lies between the id and the description.
struct Header {
    std::int32_t nz, ny, tower_points, nt;
    float dz, dy, dt, hub_speed, hub_height, bottom_height;
    struct Scale {
        float slope, offset;  ///< stored = slope·value + offset
    };
    std::array<Scale, 3> scales;
    std::int32_t description_length;
};

template <class Value>
std::string_view bytes_of(const Value* values, std::size_t count = 1) {
    return {reinterpret_cast<const char*>(values), count * sizeof(Value)};
}

template <class Value>
Value value_at(std::string_view bytes, std::size_t offset) {
    Value value{};
    std::memcpy(&value, bytes.data() + offset, sizeof value);
    return value;
}

/// Leaves a margin in the 16 bits for rounding.
Header::Scale scale_for(double low, double high) {
    const double slope = 65000 / std::max(high - low, 1e-3 * std::max({high, -low, 1e-9}));
    return {static_cast<float>(slope), static_cast<float>(-slope * (low + high) / 2)};
}

void remove_mean_profile(std::vector<float>& u, std::size_t heights) {
    std::vector<double> sums(heights);
    for (std::size_t i = 0; i < u.size(); ++i) sums[i % heights] += u[i];
    const double share = static_cast<double>(heights) / static_cast<double>(u.size());
    for (std::size_t i = 0; i < u.size(); ++i) u[i] -= static_cast<float>(share * sums[i % heights]);
}

}  // namespace

void write_bts(const Box& box, const BtsFrame& frame, const std::function<void(std::string_view)>& write) {
    const auto [nx, ny, nz] = box.grid.points;
    const auto [dx, dy, dz] = box.grid.spacing;
    const double bottom = frame.bottom_height(box.grid);
    std::array<std::vector<float>, 3> means;
    means.fill(std::vector<float>(nz));
    for (std::size_t z = 0; z < nz; ++z) {
        const double height = bottom + static_cast<double>(z) * dz;
        means[0][z] =
            static_cast<float>(frame.wind_speed * std::pow(height / frame.hub_height, frame.shear_exponent));
    }
    Header header{static_cast<std::int32_t>(nz),
                  static_cast<std::int32_t>(ny),
                  0,
                  static_cast<std::int32_t>(nx),
                  static_cast<float>(dz),
                  static_cast<float>(dy),
                  static_cast<float>(dx / frame.wind_speed),
                  static_cast<float>(frame.wind_speed),
                  static_cast<float>(frame.hub_height),
                  static_cast<float>(bottom),
                  {},
                  static_cast<std::int32_t>(frame.description.size())};
    for (std::size_t i = 0; i < 3; ++i) {
        check_stop();
        float low = 0;
        float high = 0;
        for (const float value : box.components[i]) {
            low = std::min(low, value);
            high = std::max(high, value);
        }
        header.scales[i] = scale_for(low + std::ranges::min(means[i]), high + std::ranges::max(means[i]));
    }
    write(bytes_of(frame.periodic ? &periodic_id : &aperiodic_id));
    write(bytes_of(&header));
    write(frame.description);

    std::vector<std::int16_t> stored;
    for (std::size_t x = nx; x-- > 0;) {
        stored.resize(stored.size() + 3 * ny * nz);
        const auto plane = std::span(stored).last(3 * ny * nz);
        for (std::size_t i = 0; i < 3; ++i) {
            const auto [slope, offset] = header.scales[i];
            for (std::size_t y = 0; y < ny; ++y) {
                const auto values = box.components[i].subspan((x * ny + y) * nz, nz);
                for (std::size_t z = 0; z < nz; ++z)
                    plane[3 * (z * ny + y) + i] =
                        static_cast<std::int16_t>(std::lrint(slope * (values[z] + means[i][z]) + offset));
            }
        }
        if (stored.size() < (1 << 18) && x > 0) continue;
        write(bytes_of(stored.data(), stored.size()));
        stored.clear();
    }
}

BtsField read_bts(std::string_view bytes) {
    constexpr std::size_t header_end = sizeof(std::int16_t) + sizeof(Header);
    const int id = bytes.size() < header_end ? 0 : value_at<std::int16_t>(bytes, 0);
    if (id != aperiodic_id && id != periodic_id)
        throw std::invalid_argument(
            "this is not a TurbSim full-field file: it does not start with its header.");
    const auto header = value_at<Header>(bytes, sizeof(std::int16_t));
    const std::array<double, 3> spacing{header.dt * header.hub_speed, header.dy, header.dz};
    if (std::min({header.nt - std::int64_t{1}, std::int64_t{header.ny}, std::int64_t{header.nz}}) < 1 ||
        std::min(header.tower_points, header.description_length) < 0 || !std::isnormal(spacing[0]) ||
        spacing[0] < 0) {
        throw std::invalid_argument("the header gives an impossible grid. The file is damaged.");
    }
    const auto nx = static_cast<std::size_t>(header.nt);
    const auto ny = static_cast<std::size_t>(header.ny);
    const auto nz = static_cast<std::size_t>(header.nz);
    const std::size_t start = header_end + header.description_length;
    const std::size_t per_step = ny * nz + header.tower_points;
    const double length =
        static_cast<double>(start) + 3 * sizeof(std::int16_t) * point_count({nx, per_step, 1});
    if (length != static_cast<double>(bytes.size())) {
        throw std::invalid_argument(
            fmt::format("the file has {} bytes, but its grid of {}×{}×{} needs {:.0f}. It may be cut off.",
                        bytes.size(), nx, ny, nz, length));
    }
    BtsField field{{{nx, ny, nz}, spacing}, {}};
    for (std::size_t i = 0; i < 3; ++i) {
        const auto [slope, offset] = header.scales[i];
        field.components[i].reserve(nx * ny * nz);
        for (std::size_t x = 0; x < nx; ++x) {
            check_stop();
            for (std::size_t point = 0; point < ny * nz; ++point) {
                const std::size_t place = 3 * ((nx - 1 - x) * per_step + point % nz * ny + point / nz) + i;
                const float stored = value_at<std::int16_t>(bytes, start + sizeof(std::int16_t) * place);
                field.components[i].push_back((stored - offset) / slope);
            }
        }
    }
    remove_mean_profile(field.components[0], nz);
    return field;
}

}  // namespace spinwind::mann
