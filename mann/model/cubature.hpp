#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "mann/model/tensor.hpp"

namespace spinwind::mann {

/// Part of a plane of constant k1, in units of 1/L.
struct Rectangle {
    double k2_low, k2_high, k3_low, k3_high;

    [[nodiscard]] double area() const { return (k2_high - k2_low) * (k3_high - k3_low); }
};

using TensorSum = std::array<double, entry_count>;

/// Integrals of the spectral tensor over rectangles in one plane. The tensor changes on the scale of the
/// distance from the origin, so a rectangle is halved until its pieces are small against that distance, and
/// each piece gets Gauss's rule of 3×3 points. Integrals are good to 0.1 %.
class Cubature {
public:
    Cubature(double gamma, double k1, const std::vector<Rectangle>& rectangles);

    /// ∫∫ weight(k2, k3)·Φ over the rectangle of that index.
    template <class Weight>
    [[nodiscard]] TensorSum integral(std::size_t rectangle, Weight weight) const {
        TensorSum sum{};
        for (std::size_t i = starts_[rectangle]; i < starts_[rectangle + 1]; ++i) {
            const double factor = areas_[i] * weight(points_.k2[i], points_.k3[i]);
            for (std::size_t entry = 0; entry < entry_count; ++entry)
                sum[entry] += factor * tensors_.entries[entry][i];
        }
        return sum;
    }

    [[nodiscard]] TensorSum integral(std::size_t rectangle) const {
        return integral(rectangle, [](double, double) { return 1.0; });
    }

private:
    void cover(const Rectangle& rectangle, double k1);

    double gamma_;
    PlanePoints points_;
    std::vector<double> areas_;
    std::vector<std::size_t> starts_;
    Tensors tensors_;
};

/// Beyond this k2 or k3 lies less than 0.01 % of a plane's energy.
[[nodiscard]] constexpr double far_wavenumber(double k1) {
    return 1000 * (k1 > 1 ? k1 : 1);
}

}  // namespace spinwind::mann
