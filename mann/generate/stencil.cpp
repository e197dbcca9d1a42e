#include "mann/generate/stencil.hpp"

#include <algorithm>
#include <cmath>

#include "mann/model/cubature.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind::mann {
namespace {

/// Farther from the origin than this many of its own sizes, a cell's middle gives its mean within 1 %.
constexpr double near_cells = 8;

/// How many cells, from the k1 axis outwards along y and z, are integrated in this plane.
std::array<std::size_t, 2> near_extent(const Lattice& lattice, std::size_t plane) {
    const double radius = near_cells * std::max(lattice.step[1], lattice.step[2]);
    const double k1 = lattice.k1(plane);
    if (k1 >= radius && plane > 0) return {0, 0};
    const double reach = std::sqrt(std::max(0.0, radius * radius - k1 * k1));
    const auto count = [&](std::size_t axis) {
        return std::min(static_cast<std::size_t>(reach / lattice.step[axis]), lattice.points[axis] / 2) + 1;
    };
    return {count(1), count(2)};
}

template <class Visit>
void for_each_near_cell(const Lattice& lattice, std::size_t plane, Visit visit) {
    const auto [rows, columns] = near_extent(lattice, plane);
    const std::size_t height = lattice.points[2];
    for (std::size_t row = 0; row < rows; ++row) {
        for (std::size_t column = 0; column < height; ++column) {
            if (std::min(column, height - column) < columns) visit(row, column);
        }
    }
}

}  // namespace

Stencil::Stencil(double gamma, const Lattice& lattice, bool compensated)
    : gamma_(gamma), lattice_(lattice), rows_(lattice.points[1] / 2 + 1), means_(lattice.planes()) {
    const auto add_point = [this](std::size_t row, double k3) {
        points_.k2.push_back(static_cast<float>(lattice_.wavenumber(1, row)));
        points_.k3.push_back(static_cast<float>(k3));
    };
    for (std::size_t row = 0; row < rows_; ++row) {
        for (std::size_t column = 0; column < lattice.points[2]; ++column)
            add_point(row, lattice.wavenumber(2, column));
    }
    // A Nyquist cell lies half at each edge of the lattice. These are the middles of the second halves.
    for (std::size_t row = 0; row < rows_; ++row) add_point(row, -lattice.nyquist(2));
    points_.k2.resize(padded(points_.k2.size()));
    points_.k3.resize(points_.k2.size());

    parallel_for(means_.size(), [&](std::size_t plane) { means_[plane] = integrate(plane); });
    if (compensated) compensation_.emplace(gamma, lattice);
}

double Stencil::bytes(const Lattice& lattice) {
    auto total = static_cast<double>(lattice.planes() * sizeof(std::vector<CellMean>));
    for (std::size_t plane = 0; plane < lattice.planes(); ++plane) {
        const auto [rows, columns] = near_extent(lattice, plane);
        if (rows == 0) break;
        total += static_cast<double>(rows * std::min(2 * columns, lattice.points[2]) * sizeof(CellMean));
    }
    return total;
}

std::vector<Stencil::CellMean> Stencil::integrate(std::size_t plane) const {
    const double half2 = lattice_.step[1] / 2;
    const double half3 = lattice_.step[2] / 2;
    std::vector<Rectangle> halves;
    for_each_near_cell(lattice_, plane, [&](std::size_t row, std::size_t column) {
        // In the first and the Nyquist row, the part of a cell with k2 ≥ 0 stands for all of it.
        const double k2 = lattice_.wavenumber(1, row);
        const double k2_low = std::max(0.0, k2 - half2);
        const double k2_high = std::min(lattice_.nyquist(1), k2 + half2);
        const double k3 = lattice_.wavenumber(2, column);
        const bool is_split = lattice_.is_nyquist(2, column);
        halves.push_back({k2_low, k2_high, k3 - half3, is_split ? k3 : k3 + half3});
        halves.push_back({k2_low, k2_high, -k3, is_split ? half3 - k3 : -k3});
    });
    if (halves.empty()) return {};
    const Cubature cubature(gamma_, lattice_.k1(plane), halves);
    std::vector<CellMean> means(halves.size() / 2);
    for (std::size_t cell = 0; cell < means.size(); ++cell) {
        const double area = halves[2 * cell].area() + halves[2 * cell + 1].area();
        std::ranges::transform(cubature.integral(2 * cell), cubature.integral(2 * cell + 1),
                               means[cell].begin(),
                               [area](double a, double b) { return static_cast<float>((a + b) / area); });
    }
    return means;
}

void Stencil::fill(std::size_t plane, Tensors& covariances, Tensors& scratch) const {
    const std::size_t height = lattice_.points[2];
    if (scratch.entries[0].empty()) scratch = Tensors(points_.k2.size());
    spectral_tensor(gamma_, lattice_.k1(plane), points_, scratch);
    for (std::size_t entry = 0; entry < entry_count; ++entry) {
        const Floats& middles = scratch.entries[entry];
        Floats& cells = covariances.entries[entry];
        std::copy_n(middles.begin(), rows_ * height, cells.begin());
        for (std::size_t row = 0; height % 2 == 0 && row < rows_; ++row)
            cells[row * height + height / 2] =
                (middles[row * height + height / 2] + middles[rows_ * height + row]) / 2;
    }
    auto mean = means_[plane].begin();
    for_each_near_cell(lattice_, plane, [&](std::size_t row, std::size_t column) {
        for (std::size_t entry = 0; entry < entry_count; ++entry)
            covariances.entries[entry][row * height + column] = (*mean)[entry];
        ++mean;
    });
    if (compensation_) compensation_->add(lattice_.k1(plane), rows_, covariances);
    mirror(covariances);
    if (plane == 0) {
        for (auto& entry : covariances.entries) entry[0] = 0;  // the box's mean
    }
}

void Stencil::mirror(Tensors& covariances) const {
    const std::size_t width = lattice_.points[1];
    const std::size_t height = lattice_.points[2];
    for (std::size_t entry = 0; entry < entry_count; ++entry) {
        const bool is_odd = entry == uv || entry == vw;
        const float sign = is_odd ? -1 : 1;
        float* cells = covariances.entries[entry].data();
        for (std::size_t row = 0; row < rows_; ++row) {
            float* source = cells + row * height;
            if (row > 0 && !lattice_.is_nyquist(1, row)) {
                std::transform(source, source + height, cells + (width - row) * height,
                               [sign](float value) { return sign * value; });
            } else if (is_odd) {
                std::fill_n(source, height, 0.0F);
            }
        }
    }
}

}  // namespace spinwind::mann
