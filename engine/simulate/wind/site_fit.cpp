#include "engine/simulate/wind/site_fit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/error.hpp"
#include "engine/core/statistics.hpp"
#include "mann/model/spectra.hpp"

namespace spinwind {
namespace {

constexpr std::size_t first_mode = 2;  // the taper mixes the one before with the mean
constexpr std::size_t fewest_modes = 16;

std::vector<std::string> fit_warnings(const SiteFit& site, const std::vector<mann::Band>& bands,
                                      double duration) {
    const auto& [model, misfit] = site.fit;
    std::vector<std::string> warnings;
    if (bands.front().wavenumber() * model.length_scale > 0.5)
        warnings.emplace_back("the periods are too short for this length scale. Try a longer --period.");
    if (bands.back().wavenumber() * model.length_scale < 3)
        warnings.emplace_back("the frequencies end below the inertial range. Try a higher --max-frequency.");
    if (model.gamma > 0.99 * mann::max_gamma)
        warnings.emplace_back("gamma is at the end of the range searched.");
    if (misfit > 0.35)
        warnings.emplace_back("the model fits badly. The air may not be neutral, or not steady.");
    if (duration < 3600) {
        warnings.push_back(
            fmt::format("{:.0f} minutes of wind leave L and gamma uncertain. Fit an hour or more of "
                        "steady wind if you have it.",
                        duration / 60));
    }
    return warnings;
}

}  // namespace

SiteFit fit_site(const WindSeries& series, const FitSettings& settings) {
    const std::size_t count = series.samples.size();
    const std::size_t segment = std::min(count, static_cast<std::size_t>(settings.period * settings.rate));
    const double share = settings.max_frequency > 0 ? settings.max_frequency / settings.rate : 0.1;
    const auto last_mode = static_cast<std::size_t>(std::min(share, 0.5) * static_cast<double>(segment));
    if (last_mode < fewest_modes) {
        throw InputError(
            {series.file.path, series.lines.empty() ? 1 : series.lines.back()},
            fmt::format("periods of {} samples hold {} frequencies to fit, but it takes {}. Give a "
                        "longer series, or raise --period or --max-frequency.",
                        segment, last_mode, fewest_modes));
    }
    const bool align = settings.wind_speed == 0;
    const auto turned = cut_period(series, 0, count, align);
    std::array<Moments, 3> moments;
    SiteFit site{};
    for (std::size_t i = 0; i < 3; ++i) {
        for (const double value : turned[i]) moments[i].add(value);
        site.sigma[i] = moments[i].standard_deviation();
    }
    site.wind_speed = align ? moments[0].mean : settings.wind_speed;
    if (align && site.wind_speed < site.sigma[0]) {
        throw InputError(
            {series.file.path},
            fmt::format("the mean wind of {:.2f} m/s is too weak to carry the turbulence past the "
                        "sensor. If the mean was removed, give it with --wind-speed.",
                        site.wind_speed));
    }
    const auto spectrum = mann::series_spectrum(turned, site.wind_speed / settings.rate, segment);
    const auto bands = mann::bands(spectrum, first_mode, last_mode, std::sqrt(2.0));
    // Segments that overlap by half are worth about as many as would fit side by side.
    site.fit = mann::fit_model(bands, count / segment);
    site.warnings = fit_warnings(site, bands, static_cast<double>(count) / settings.rate);
    site.warnings.insert(site.warnings.begin(), series.warnings.begin(), series.warnings.end());
    return site;
}

}  // namespace spinwind
