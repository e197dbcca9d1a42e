#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "engine/core/dataset.hpp"
#include "engine/simulate/scenario/scenario.hpp"

namespace spinwind {

/// The realisation of that index at one mean wind speed. Threads may call it at once.
using Realisations = std::function<Fluctuations(std::size_t)>;

/// A scenario's turbulence. Nothing is generated until it is asked for.
struct WindSupply {
    std::size_t realisations = 0;
    std::function<Realisations(double wind_speed)> at;
    std::vector<InputFile> files;
    std::size_t bytes = 0;  ///< That it holds of those files.
};

/// For a series or boxes. Throws InputError.
[[nodiscard]] WindSupply read_wind_files(const Scenario& scenario, Monitor& monitor);

/// Two-sided, by the wavenumber in rad/m.
using ModelSpectra = std::function<mann::Stresses(double)>;

/// Those that the wind is generated from. For wind from files they are Mann's, with the values of IEC
/// 61400-1.
[[nodiscard]] ModelSpectra model_spectra(const Turbulence& turbulence);

/// For the other sources, which have these spectra.
[[nodiscard]] Realisations generated_wind(const Scenario& scenario, const ModelSpectra& spectra,
                                          double wind_speed);

/// With zero mean and unit variance (divisor N), and padded.
[[nodiscard]] mann::Floats standardised(std::span<const double> values);
[[nodiscard]] mann::Floats standardised(std::span<const float> values);

}  // namespace spinwind
