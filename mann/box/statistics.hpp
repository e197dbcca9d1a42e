#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <span>
#include <spinwind/mann.hpp>
#include <vector>

namespace spinwind::mann {

struct BoxMoments {
    std::array<double, 3> mean{};
    Stresses stresses;  ///< About the mean, with divisor N.
};

/// Over all points. The bits do not depend on the number of threads.
[[nodiscard]] BoxMoments box_moments(const Box& box);

/// Two-sided spectra at the multiples of `step`, from 0, averaged over `lines` periodograms.
struct Spectrum {
    double step = 0;  ///< In rad/m.
    std::size_t lines = 0;
    std::vector<Stresses> densities;
};

/// Of all of a box's lines along x.
[[nodiscard]] Spectrum box_spectrum(const Box& box);

/// Of u, v and w at points `spacing` apart, from tapered segments that overlap by about half (Welch 1967).
[[nodiscard]] Spectrum series_spectrum(const std::array<std::vector<double>, 3>& series, double spacing,
                                       std::size_t segment);

/// The mean of a spectrum over `count` modes from `first`.
struct Band {
    std::size_t first, count;
    double step;
    Stresses density;

    [[nodiscard]] double wavenumber() const {
        return step * (static_cast<double>(2 * first + count) - 1) / 2;
    }
    /// The mean of a model's spectra over the same modes.
    [[nodiscard]] Stresses mean_of(const std::function<Stresses(double)>& spectra) const;
};

/// Bands from mode `first` to mode `last`, each about `ratio` times as high as the one before.
[[nodiscard]] std::vector<Band> bands(const Spectrum& spectrum, std::size_t first, std::size_t last,
                                      double ratio);

}  // namespace spinwind::mann
