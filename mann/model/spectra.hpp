#pragma once

#include <span>
#include <spinwind/mann.hpp>
#include <vector>

#include "mann/model/log_table.hpp"

namespace spinwind::mann {

inline constexpr double max_gamma = 10;

/// Throws std::invalid_argument, with the parameter's name and range.
void validate(const Model& model);

[[nodiscard]] constexpr Stresses operator*(double factor, const Stresses& s) {
    return {factor * s.uu, factor * s.vv, factor * s.ww, factor * s.uw};
}

[[nodiscard]] constexpr Stresses operator+(const Stresses& a, const Stresses& b) {
    return {a.uu + b.uu, a.vv + b.vv, a.ww + b.ww, a.uw + b.uw};
}

/// Four numbers that interpolate well: the logarithms of the variances, and the correlation of u and w.
[[nodiscard]] std::vector<double> to_smooth(const Stresses& stresses);
[[nodiscard]] Stresses from_smooth(std::span<const double, 4> smooth);

/// The one-point spectra for one Γ, tabulated once so that thousands of wavenumbers cost little.
class SpectraTable {
public:
    explicit SpectraTable(double gamma);

    /// For L = 1 and αε^(2/3) = 1.
    [[nodiscard]] Stresses unit_spectra(double k1) const;
    /// For a model with this table's Γ.
    [[nodiscard]] Stresses spectra(const Model& model, double k1) const;
    /// The spectra integrated over all wavenumbers.
    [[nodiscard]] Stresses variances(const Model& model) const;

private:
    LogTable table_;
};

}  // namespace spinwind::mann
