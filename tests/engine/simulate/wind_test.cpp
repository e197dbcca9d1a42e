#include <fmt/format.h>

#include <cmath>
#include <complex>

#include "engine/core/statistics.hpp"
#include "engine/io/yaml/yaml_tree.hpp"
#include "engine/simulate/wind/study.hpp"
#include "hardware/telegram/telegram.hpp"
#include "tests/support.hpp"

namespace spinwind::test {
namespace {

Study reference_study(const std::vector<std::string>& overrides) {
    Monitor silent;
    return load_study(read_settings(source_folder / "scenarios/reference.yaml", overrides), silent);
}

/// One Fourier mode of each component by the plain sum, and from them the periodograms of u, v and w.
std::array<double, 3> periodogram(const Fluctuations& wind, std::size_t samples, std::size_t mode) {
    const auto step = std::polar(1.0, -2 * pi * static_cast<double>(mode) / static_cast<double>(samples));
    std::array<std::complex<double>, 3> sums{};
    std::complex<double> phase = 1;
    for (std::size_t n = 0; n < samples; ++n, phase *= step) {
        for (std::size_t i = 0; i < 3; ++i) sums[i] += phase * static_cast<double>(wind[i][n]);
    }
    return {std::norm(sums[0]), std::norm(sums[1]), std::norm(sums[2])};
}

/// Each component is scaled to unit variance, so only the shape of its spectrum can be the model's: the ratio
/// of the two must be the same at every wavenumber.
void check_spectral_shape(const Study& study, double wind_speed,
                          const std::map<std::size_t, std::array<double, 3>>& model_by_mode) {
    constexpr std::size_t count = 4000;  // a standard error of 1.6 %
    const auto realisations = study.wind.at(wind_speed);
    std::map<std::size_t, std::array<double, 3>> ratios;
    std::array<double, 3> mean_ratio{};
    for (std::size_t realisation = 0; realisation < count; ++realisation) {
        const auto wind = realisations(realisation);
        for (const auto& [mode, model] : model_by_mode) {
            const auto power = periodogram(wind, study.scenario.sampling.samples, mode);
            for (std::size_t i = 0; i < 3; ++i) {
                ratios[mode][i] += power[i] / model[i];
                mean_ratio[i] += power[i] / model[i] / static_cast<double>(model_by_mode.size());
            }
        }
    }
    for (const auto& [mode, ratio] : ratios) {
        for (std::size_t i = 0; i < 3; ++i) {
            INFO("mode " << mode << " of component " << i);
            CHECK_THAT(ratio[i], WithinRel(mean_ratio[i], 0.06));
        }
    }
}

}  // namespace

TEST_CASE("Mann realisations have the expected spectra up to the sampling rate") {
    // Mode m then has k1·L = m/30, and the Nyquist mode has k1·L = 100.2.
    constexpr double wind_speed = 10;
    const Study study = reference_study(
        {"sampling.duration_s=601.2", fmt::format("turbulence.length_scale_m={}", 6012 / (60 * pi))});
    std::map<std::size_t, std::array<double, 3>> model;
    for (auto row : expected_rows("mann-spectra.csv")) {
        if (row["gamma"] == 3.9 && row["k1_L"] >= 0.3)
            model[std::lround(30 * row["k1_L"])] = {row["f11"], row["f22"], row["f33"]};
    }
    REQUIRE(model.rbegin()->first == 3000);
    check_spectral_shape(study, wind_speed, model);
}

TEST_CASE("Kaimal realisations have the spectra of IEC 61400-1") {
    const Study study = reference_study({"turbulence={source: kaimal}"});
    std::map<std::size_t, std::array<double, 3>> model;
    for (const std::size_t mode : {20, 100, 500, 2900}) {
        const auto kaimal = [mode](double length) {
            return std::pow(1 + 6 * (static_cast<double>(mode) / 600) * length / 8, -5.0 / 3);
        };
        model[mode] = {kaimal(340.2), kaimal(113.4), kaimal(27.72)};
    }
    check_spectral_shape(study, 8, model);
}

TEST_CASE("a realisation has zero mean and unit variance and u and w that oppose each other") {
    const auto realisations = reference_study({}).wind.at(8);
    Moments correlation;
    for (std::size_t realisation = 0; realisation < 50; ++realisation) {
        const auto wind = realisations(realisation);
        for (const auto& component : wind) {
            Moments moments;
            for (const float value : std::span(component).first(6000)) moments.add(value);
            CHECK_THAT(moments.mean, WithinAbs(0, 1e-6));
            CHECK_THAT(moments.sum_of_squares / 6000, WithinAbs(1, 1e-6));
        }
        correlation.add(std::inner_product(wind[0].begin(), wind[0].end(), wind[2].begin(), 0.0) / 6000);
    }
    CHECK_THAT(correlation.mean, WithinAbs(-0.776 / std::sqrt(3.23 * 0.875), 0.04));
}

TEST_CASE("a class is partial unless its speeds cover 4 to 16 in steps of at most 1") {
    const auto steps = [](double from, double step, int count) {
        std::vector<double> speeds(count);
        for (int i = 0; i < count; ++i) speeds[i] = from + i * step;
        return speeds;
    };
    CHECK_FALSE(class_speeds(steps(4, 1, 13)).partial);
    CHECK_FALSE(class_speeds(steps(3.5, 1, 14)).partial);
    CHECK(class_speeds(steps(4, 2, 7)).partial);
    CHECK(class_speeds(steps(5, 1, 12)).partial);
    CHECK(class_speeds(steps(4, 1, 12)).partial);
    const auto wide = class_speeds(steps(1, 1, 25));
    CHECK((wide.begin == 3 && wide.end == 16 && !wide.partial));
}

}  // namespace spinwind::test
