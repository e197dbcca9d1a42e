#include "mann/generate/line.hpp"

#include <numbers>

#include "mann/generate/modes.hpp"
#include "mann/model/spectra.hpp"

namespace spinwind::mann {

LineGenerator::LineGenerator(std::size_t points, double spacing,
                             const std::function<Stresses(double)>& spectra)
    : points_(points), covariances_(points / 2 + 1), transform_(Fft::modes_to_real(points)) {
    const double step = 2 * std::numbers::pi / (static_cast<double>(points) * spacing);
    for (std::size_t mode = 1; mode <= points / 2; ++mode) {
        // The transform keeps only the real part of the Nyquist mode, which is half of its variance.
        const Stresses covariance =
            (2 * mode == points ? 2 : 1) * step * spectra(static_cast<double>(mode) * step);
        covariances_.entries[uu][mode] = static_cast<float>(covariance.uu);
        covariances_.entries[vv][mode] = static_cast<float>(covariance.vv);
        covariances_.entries[ww][mode] = static_cast<float>(covariance.ww);
        covariances_.entries[uw][mode] = static_cast<float>(covariance.uw);
    }
}

std::array<Floats, 3> LineGenerator::generate(std::uint64_t seed) const {
    Modes modes(points_ / 2 + 1);
    draw_modes(covariances_, seed, 0, modes);
    std::array<Floats, 3> line;
    for (std::size_t component = 0; component < 3; ++component) {
        line[component].resize(padded(points_));
        transform_(modes.components[component].data(), line[component].data());
    }
    return line;
}

}  // namespace spinwind::mann
