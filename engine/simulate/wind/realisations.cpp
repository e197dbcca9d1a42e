#include "engine/simulate/wind/realisations.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <memory>
#include <numeric>

#include "engine/core/random.hpp"
#include "engine/core/statistics.hpp"
#include "engine/core/words.hpp"
#include "engine/simulate/wind/boxes.hpp"
#include "engine/simulate/wind/series.hpp"
#include "mann/generate/line.hpp"
#include "mann/model/spectra.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind {
namespace {

template <std::floating_point Real>
mann::Floats standardise(std::span<const Real> values) {
    const auto count = static_cast<double>(values.size());
    const double mean = std::transform_reduce(values.begin(), values.end(), 0.0, std::plus(),
                                              [](double value) { return value; }) /
                        count;
    const double variance = std::transform_reduce(values.begin(), values.end(), 0.0, std::plus(),
                                                  [mean](double value) { return square(value - mean); }) /
                            count;
    const double scale = variance > 0 ? 1 / std::sqrt(variance) : 0;
    mann::Floats result(mann::padded(values.size()));
    for (std::size_t i = 0; i < values.size(); ++i)
        result[i] = static_cast<float>((values[i] - mean) * scale);
    return result;
}

/// Two-sided, for unit variances (IEC 61400-1, Annex C).
mann::Stresses kaimal_spectra(double scale_parameter, double k1) {
    const auto spectrum = [k1](double length) {
        return length / pi * std::pow(1 + 3 * k1 * length / pi, -5.0 / 3);
    };
    return {spectrum(8.1 * scale_parameter), spectrum(2.7 * scale_parameter),
            spectrum(0.66 * scale_parameter), 0};
}

WindSupply measured(const Scenario& scenario, Monitor& monitor) {
    const auto& turbulence = scenario.turbulence;
    const auto series = read_series(turbulence.series, turbulence.columns, scenario.sampling.rate, monitor);
    const std::size_t length = scenario.sampling.samples;
    const std::size_t count = scenario.realisations > 0
                                  ? scenario.realisations
                                  : std::max<std::size_t>(1, series.samples.size() / length);
    if (series.samples.size() < count * length) {
        throw InputError(
            series.places.last(),
            fmt::format(
                "the series is too short: it ends here after {} samples, but {} of {} samples would need {}. "
                "Give a longer series, or lower sampling.realisations or sampling.duration_s.",
                series.samples.size(), counted(count, "realisation"), length, count * length));
    }
    auto periods = std::make_shared<std::vector<Fluctuations>>();
    for (std::size_t i = 0; i < count; ++i) {
        mann::check_stop();
        const auto [u, v, w] = cut_period(series, i * length, length, turbulence.align);
        periods->push_back({standardised(u), standardised(v), standardised(w)});
    }
    WindSupply supply{
        count,
        [periods](double /*wind_speed*/) { return [periods](std::size_t i) { return (*periods)[i]; }; },
        series.files, count * bytes_of_realisation(scenario.sampling)};
    const WindReading mean = reading_of(mean_wind(series.samples));
    if (!turbulence.align && mean.horizontal_speed > 1 &&
        std::abs(std::sin(mean.yaw)) > std::sin(radians(20))) {
        monitor.warning(
            fmt::format("{}: the mean wind is {:.0f}° off the u axis. Set turbulence.align to true, to "
                        "rotate the series into its mean wind.",
                        series.name(), degrees(mean.yaw)));
    }
    return supply;
}

}  // namespace

mann::Floats standardised(std::span<const double> values) {
    return standardise(values);
}
mann::Floats standardised(std::span<const float> values) {
    return standardise(values);
}

WindSupply read_wind_files(const Scenario& scenario, Monitor& monitor) {
    return scenario.turbulence.source == WindSource::series ? measured(scenario, monitor)
                                                            : open_boxes(scenario, monitor);
}

/// Each realisation is a box of its own, one point wide and high, that the mean wind carries past the
/// spinner. Its seed depends on the wind speed's value, so a speed's results do not change when others are
/// added.
Realisations generated_wind(const Scenario& scenario, const ModelSpectra& spectra, double wind_speed) {
    const Sampling sampling = scenario.sampling;
    const RandomStream seeds{scenario.seed, Purpose::turbulence, std::bit_cast<std::uint64_t>(wind_speed)};
    return [generator = mann::LineGenerator(sampling.samples, wind_speed / sampling.rate, spectra), seeds,
            sampling](std::size_t realisation) {
        auto wind = generator.generate(seeds.words(realisation)[0]);
        for (auto& component : wind) component = standardised(std::span(component).first(sampling.samples));
        return wind;
    };
}

ModelSpectra model_spectra(const Turbulence& turbulence) {
    if (turbulence.source == WindSource::kaimal)
        return [scale = turbulence.kaimal_scale](double k1) { return kaimal_spectra(scale, k1); };
    return [model = turbulence.mann, table = mann::SpectraTable(turbulence.mann.gamma)](double k1) {
        return table.spectra(model, k1);
    };
}

}  // namespace spinwind
