#include "mann/model/cubature.hpp"

#include <algorithm>
#include <cmath>

namespace spinwind::mann {
namespace {

constexpr double largest_piece = 0.5;  // of its distance from the origin

double distance_from_zero(double low, double high) {
    return std::max({0.0, low, -high});
}

}  // namespace

Cubature::Cubature(double gamma, double k1, const std::vector<Rectangle>& rectangles)
    : gamma_(gamma), starts_{0} {
    for (const auto& rectangle : rectangles) {
        if (rectangle.area() > 0) cover(rectangle, k1);
        starts_.push_back(areas_.size());
    }
    points_.k2.resize(padded(areas_.size()));
    points_.k3.resize(padded(areas_.size()));
    tensors_ = Tensors(areas_.size());
    spectral_tensor(gamma, k1, points_, tensors_);
}

void Cubature::cover(const Rectangle& rectangle, double k1) {
    const auto [k2_low, k2_high, k3_low, k3_high] = rectangle;
    const double width = k2_high - k2_low;
    const double height = k3_high - k3_low;
    const double k2_middle = (k2_low + k2_high) / 2;
    const double k3_middle = (k3_low + k3_high) / 2;
    const double k2_nearest = distance_from_zero(k2_low, k2_high);
    const double k3_nearest = distance_from_zero(k3_low, k3_high);
    const double distance = std::sqrt(k1 * k1 + k2_nearest * k2_nearest + k3_nearest * k3_nearest);
    // Where shear has carried k3 through zero, the tensor has a ridge along k2 = 0 that is only k1 wide.
    const bool on_ridge = k3_low < 0 && k3_nearest * distance < 2 * gamma_ * k1 * (1 + std::cbrt(distance));
    const bool too_wide = width > largest_piece * (on_ridge ? std::hypot(k1, k2_nearest) : distance);
    const bool too_high = height > largest_piece * distance;
    if (too_wide && (!too_high || width > height)) {
        cover({k2_low, k2_middle, k3_low, k3_high}, k1);
        cover({k2_middle, k2_high, k3_low, k3_high}, k1);
        return;
    }
    if (too_high) {
        cover({k2_low, k2_high, k3_low, k3_middle}, k1);
        cover({k2_low, k2_high, k3_middle, k3_high}, k1);
        return;
    }
    constexpr std::array nodes{-0.3872983346207417, 0.0, 0.3872983346207417};  // ±√0.15, on a unit interval
    constexpr std::array weights{5.0 / 18, 8.0 / 18, 5.0 / 18};
    for (std::size_t i = 0; i < nodes.size(); ++i) {
        for (std::size_t j = 0; j < nodes.size(); ++j) {
            points_.k2.push_back(static_cast<float>(k2_middle + nodes[i] * width));
            points_.k3.push_back(static_cast<float>(k3_middle + nodes[j] * height));
            areas_.push_back(weights[i] * weights[j] * width * height);
        }
    }
}

}  // namespace spinwind::mann
