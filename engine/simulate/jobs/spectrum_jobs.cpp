#include "engine/simulate/jobs/spectrum_jobs.hpp"

#include <algorithm>

namespace spinwind {
namespace {

constexpr std::array spectrum_components{&mann::Stresses::uu, &mann::Stresses::vv, &mann::Stresses::ww};

/// Without the Nyquist mode, which not every period has.
std::vector<mann::Band> resolved_bands(const mann::Spectrum& spectrum, std::size_t samples) {
    constexpr double ratio = 1.5;
    return mann::bands(spectrum, 1, (samples - 1) / 2, ratio);
}

/// f·S(f) over the variance in all bands. The bands' step does not enter.
std::vector<double> premultiplied(const std::vector<mann::Band>& bands) {
    std::vector<double> values;
    for (const auto component : spectrum_components) {
        double variance = 0;
        for (const auto& band : bands)
            variance += band.density.*component * band.step * static_cast<double>(band.count);
        for (const auto& band : bands)
            values.push_back(variance > 0 ? band.wavenumber() * band.density.*component / variance : 0);
    }
    return values;
}

}  // namespace

SpectrumJobs::SpectrumJobs(const Scenario& scenario) : scenario_(&scenario) {
    const auto [rate, samples] = std::pair(scenario.sampling.rate, scenario.sampling.samples);
    bands_ = resolved_bands(
        {rate / static_cast<double>(samples), 0, std::vector<mann::Stresses>(samples / 2 + 1)}, samples);
}

std::optional<JobValues> SpectrumJobs::run(std::size_t /*job*/, const SpeedContext& context,
                                           const std::stop_token& stop) const {
    const std::size_t samples = scenario_->sampling.samples;
    const std::size_t lines =
        std::clamp<std::size_t>(1'000'000 / samples, 1, std::min<std::size_t>(scenario_->realisations, 16));
    std::array<std::vector<float>, 3> values;
    for (auto& component : values) component.resize(samples * lines);
    for (std::size_t line = 0; line < lines; ++line) {
        if (stop.stop_requested()) return std::nullopt;
        const Fluctuations wind = context.realisations(line);
        for (std::size_t component = 0; component < 3; ++component) {
            for (std::size_t i = 0; i < samples; ++i)
                values[component][i * lines + line] = wind[component][i];
        }
    }
    const mann::Box box{{{samples, lines, 1}, {1, 1, 1}}, {values[0], values[1], values[2]}};
    return premultiplied(resolved_bands(mann::box_spectrum(box), samples));
}

WindSpectra SpectrumJobs::beside_model(std::span<const double> values, const ModelSpectra& model,
                                       double wind_speed) const {
    WindSpectra spectra{{}, {values.begin(), values.end()}, {}};
    auto bands = bands_;
    for (auto& band : bands) {
        spectra.frequencies.push_back(band.wavenumber());  // its step is in Hz
        band.density = band.mean_of([&](double frequency) { return model(2 * pi * frequency / wind_speed); });
    }
    spectra.model = premultiplied(bands);
    return spectra;
}

}  // namespace spinwind
