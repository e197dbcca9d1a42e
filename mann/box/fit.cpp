#include "mann/box/fit.hpp"

#include <algorithm>
#include <boost/math/tools/minima.hpp>
#include <cmath>

#include "mann/model/spectra.hpp"

namespace spinwind::mann {
namespace {

/// Real air follows the model to about 10 % at best. Without that floor under a band's error, the many modes
/// at high wavenumbers would outvote the few that tell L and Γ.
double weight_of(const Band& band, std::size_t lines) {
    return 1 / (1 / static_cast<double>(band.count * lines) + 0.1 * 0.1);
}

struct Trial {
    Fit fit;
    double cost;
};

/// With the best αε^(2/3) for this L and Γ, which has a closed form.
Trial try_shape(std::span<const Band> bands, std::size_t lines, const SpectraTable& table, Model model) {
    model.alpha_epsilon = 1;
    double weights = 0;
    double traces = 0;
    double log_determinants = 0;
    double log_ratios = 0;
    double log_ratio_squares = 0;
    for (const auto& band : bands) {
        const Stresses expected = band.mean_of([&](double k1) { return table.spectra(model, k1); });
        const Stresses& found = band.density;
        const double weight = weight_of(band, lines);
        const double determinant = expected.uu * expected.ww - expected.uw * expected.uw;
        weights += 3 * weight;
        traces += weight * (found.vv / expected.vv +
                            (found.uu * expected.ww + found.ww * expected.uu - 2 * found.uw * expected.uw) /
                                determinant);
        log_determinants += weight * std::log(determinant * expected.vv);
        for (const auto component : {&Stresses::uu, &Stresses::vv, &Stresses::ww}) {
            const double log_ratio = std::log(found.*component / expected.*component);
            log_ratios += weight * log_ratio;
            log_ratio_squares += weight * log_ratio * log_ratio;
        }
    }
    model.alpha_epsilon = traces / weights;
    const double level = std::log(model.alpha_epsilon);
    const double mean_square = (log_ratio_squares - 2 * level * log_ratios) / weights + level * level;
    return {{model, std::sqrt(std::max(0.0, mean_square))}, log_determinants + weights * level};
}

/// A scan finds the valley, and Brent's method its floor.
template <class Function>
Trial minimise(Function trial_at, double low, double high, int steps) {
    const double step = (high - low) / steps;
    double best = low;
    double least = trial_at(low).cost;
    for (int i = 1; i <= steps; ++i) {
        if (const double cost = trial_at(low + i * step).cost; cost < least) {
            least = cost;
            best = low + i * step;
        }
    }
    constexpr int bits = 12;
    return trial_at(boost::math::tools::brent_find_minima([&](double x) { return trial_at(x).cost; },
                                                          std::max(low, best - step),
                                                          std::min(high, best + step), bits)
                        .first);
}

}  // namespace

Fit fit_model(std::span<const Band> bands, std::size_t lines) {
    const auto best_for_gamma = [&](double gamma) {
        const SpectraTable table(gamma);
        return minimise(
            [&](double log_length) {
                return try_shape(bands, lines, table, {std::exp(log_length), gamma});
            },
            std::log(shortest_fitted_length), std::log(longest_fitted_length), 20);
    };
    return minimise(best_for_gamma, 0, max_gamma, 10).fit;
}

}  // namespace spinwind::mann
