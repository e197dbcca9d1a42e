#include "engine/simulate/wind/site_fit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/error.hpp"
#include "engine/core/gather.hpp"
#include "engine/core/statistics.hpp"
#include "engine/core/work.hpp"
#include "engine/simulate/scenario/mann_keys.hpp"
#include "engine/simulate/wind/series.hpp"
#include "mann/box/fit.hpp"
#include "mann/model/spectra.hpp"

namespace spinwind {
namespace {

constexpr std::size_t first_mode = 2;  // the taper mixes the one before with the mean
constexpr std::size_t fewest_modes = 16;

void warn_of_poor_fit(const mann::Fit& fit, const std::vector<mann::Band>& bands, double duration,
                      Monitor& monitor) {
    const auto& [model, misfit] = fit;
    if (bands.front().wavenumber() * model.length_scale > 0.5)
        monitor.warning("the periods are too short for this length scale. Try a longer --period.");
    if (bands.back().wavenumber() * model.length_scale < 3)
        monitor.warning("the fitted frequencies end below the inertial range. Try a higher --max-frequency.");
    if (model.gamma > 0.99 * mann::max_gamma)
        monitor.warning("gamma is at the end of the range searched, so its value is not reliable.");
    if (misfit > 0.35)
        monitor.warning(
            "the model fits badly. The atmosphere may not be neutral, or the wind may not be steady.");
    if (duration < 3600) {
        monitor.warning(
            fmt::format("with only {:.0f} minutes of wind, L and gamma are uncertain. Fit an hour or more of "
                        "steady wind if you have it.",
                        duration / 60));
    }
}

Dataset fitted_model(const Setting& root, const WindSeries& series) {
    const double rate = root["rate_hz"].number();
    const std::size_t count = series.samples.size();
    const std::size_t segment = std::min(count, static_cast<std::size_t>(root["period_s"].number() * rate));
    const double share = root.has("max_frequency_hz") ? root["max_frequency_hz"].number() / rate : 0.1;
    const auto last_mode = static_cast<std::size_t>(std::min(share, 0.5) * static_cast<double>(segment));
    if (last_mode < fewest_modes) {
        throw InputError(series.places.last(),
                         fmt::format("periods of {} samples give {} frequencies to fit, but the fit needs "
                                     "{}. Give a longer series, or raise --period or --max-frequency.",
                                     segment, last_mode, fewest_modes));
    }
    const bool align = !root.has("wind_speed_m_s");
    const auto turned = cut_period(series, 0, count, align);
    std::array<Moments, 3> moments;
    std::vector<double> sigma(3);
    for (std::size_t i = 0; i < 3; ++i) {
        for (const double value : turned[i]) moments[i].add(value);
        sigma[i] = moments[i].standard_deviation();
    }
    const double wind_speed = align ? moments[0].mean : root["wind_speed_m_s"].number();
    if (align && wind_speed < sigma[0]) {
        throw InputError(
            {series.name()},
            fmt::format("the mean wind of {:.2f} m/s is too weak to carry the turbulence past the "
                        "sensor. If the mean was removed, give it with --wind-speed.",
                        wind_speed));
    }
    const auto spectrum = mann::series_spectrum(turned, wind_speed / rate, segment);
    const auto bands = mann::bands(spectrum, first_mode, last_mode, std::sqrt(2.0));
    // Segments that overlap by half are worth about as many as would fit side by side.
    const mann::Fit fit = mann::fit_model(bands, count / segment);
    warn_of_poor_fit(fit, bands, static_cast<double>(count) / rate, root.monitor());

    Dataset dataset = Dataset::of_results("turbulence fit", series.name(), series.files);
    dataset.add_number("length_scale", "m", "L of the model", fit.model.length_scale);
    dataset.add_number("gamma", "1", "gamma of the model", fit.model.gamma);
    dataset.add_number("alpha_epsilon", "m4/3 s-2", "alpha-epsilon of the model", fit.model.alpha_epsilon);
    dataset.add_number("misfit", "1", "misfit of the spectra", fit.misfit);
    dataset.add_number("wind_speed", "m s-1", "mean wind speed", wind_speed);
    dataset.add_axis("component", "", "component of the wind", std::vector<std::string>{"u", "v", "w"});
    dataset.add({"sigma", {"component"}, "m s-1", "standard deviation in the series", sigma});
    return dataset;
}

}  // namespace

Dataset fit_site(Settings settings, const std::vector<Columns>& series, Monitor& monitor,
                 std::size_t threads) {
    return compute(monitor, threads, [&](Monitor& keeper) {
        const Setting root(settings, fit_keys(), keeper);
        const auto columns = gather(root["columns"].items(), &Setting::text);
        return fitted_model(root, read_series(series, columns, root["rate_hz"].number(), keeper));
    });
}

}  // namespace spinwind
