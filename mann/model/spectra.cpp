#include "mann/model/spectra.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

#include "mann/model/cubature.hpp"

namespace spinwind::mann {
namespace {

// The spectra are flat below this range of k1·L, and fall as k1^(−5/3) above it.
constexpr double lowest_k1 = 1e-4;
constexpr double highest_k1 = 1e4;

Stresses integrate_plane(double gamma, double k1) {
    const double far = far_wavenumber(k1);
    const auto half = Cubature(gamma, k1, {{0, far, -far, far}}).integral(0);
    return 2 * Stresses{half[uu], half[vv], half[ww], half[uw]};
}

double inertial_decay(double k1) {
    return k1 > highest_k1 ? std::pow(k1 / highest_k1, -5.0 / 3) : 1;
}

double spectral_unit(const Model& model) {
    return model.alpha_epsilon * std::pow(model.length_scale, 5.0 / 3);
}

void require_within(const char* name, double value, double low, double high) {
    if (value >= low && value <= high) return;
    throw std::invalid_argument(
        fmt::format("{} is {}, but must be from {:g} to {:g}.", name, value, low, high));
}

}  // namespace

void validate(const Model& model) {
    require_within("the length scale", model.length_scale, 1e-3, 1e5);
    require_within("gamma", model.gamma, 0, max_gamma);
    require_within("alpha-epsilon", model.alpha_epsilon, 1e-12, 1e6);
}

std::vector<double> to_smooth(const Stresses& s) {
    return {std::log(s.uu), std::log(s.vv), std::log(s.ww), s.uw / std::sqrt(s.uu * s.ww)};
}

Stresses from_smooth(std::span<const double, 4> smooth) {
    Stresses s{std::exp(smooth[0]), std::exp(smooth[1]), std::exp(smooth[2]), 0};
    s.uw = smooth[3] * std::sqrt(s.uu * s.ww);
    return s;
}

Stresses spectra(const Model& model, double k1) {
    validate(model);
    if (!std::isfinite(k1)) throw std::invalid_argument("the wavenumber must be finite.");
    const double scaled = std::abs(k1) * model.length_scale;
    return spectral_unit(model) * inertial_decay(scaled) *
           integrate_plane(model.gamma, std::clamp(scaled, lowest_k1, highest_k1));
}

SpectraTable::SpectraTable(double gamma)
    : table_(lowest_k1, highest_k1, [gamma](double k1) { return to_smooth(integrate_plane(gamma, k1)); }) {}

Stresses SpectraTable::unit_spectra(double k1) const {
    std::array<double, 4> smooth{};
    table_.evaluate(k1, smooth);
    return inertial_decay(k1) * from_smooth(smooth);
}

Stresses SpectraTable::spectra(const Model& model, double k1) const {
    return spectral_unit(model) * unit_spectra(std::abs(k1) * model.length_scale);
}

Stresses SpectraTable::variances(const Model& model) const {
    // In ln k1 the integrand dies away at both ends, where the trapezoidal rule is at its best.
    constexpr double step = 0.1;
    Stresses sum;
    for (int i = -160; i <= 200; ++i) {
        const double k1 = std::exp(i * step);
        sum = sum + 2 * step * k1 * unit_spectra(k1);
    }
    return spectral_unit(model) / model.length_scale * sum;
}

}  // namespace spinwind::mann
