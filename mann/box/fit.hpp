#pragma once

#include <span>
#include <vector>

#include "mann/box/statistics.hpp"

namespace spinwind::mann {

/// The range that the fit searches, in m.
inline constexpr double shortest_fitted_length = 0.1;
inline constexpr double longest_fitted_length = 3000;

struct Fit {
    Model model;
    /// The root mean square of ln(measured/model) over the bands of u, v and w, weighted as in the fit.
    double misfit;
};

/// The model that best explains the spectra of u, v and w and the uw cospectrum, by Whittle's (1953)
/// likelihood. Each band is a mean over `lines` periodograms, and has energy in all three components.
[[nodiscard]] Fit fit_model(std::span<const Band> bands, std::size_t lines);

}  // namespace spinwind::mann
