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
};

/// Reads and checks the files of wind, if the scenario names any. Throws InputError.
[[nodiscard]] WindSupply open_wind(const Scenario& scenario, Monitor& monitor);

/// Two-sided, by the wavenumber in rad/m.
using ModelSpectra = std::function<mann::Stresses(double)>;

/// Those that the wind is generated from. For wind from files they are Mann's, with the values of IEC
/// 61400-1.
[[nodiscard]] ModelSpectra model_spectra(const Turbulence& turbulence);

/// With zero mean and unit variance (divisor N), and padded.
[[nodiscard]] mann::Floats standardised(std::span<const double> values);
[[nodiscard]] mann::Floats standardised(std::span<const float> values);

}  // namespace spinwind
