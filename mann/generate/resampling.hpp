#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace spinwind::mann {

/// The values at 0, step, 2·step and so on, in samples, by a windowed sinc. Waves shorter than twice `period`
/// samples are taken out. With a period of 1, the samples themselves are kept exactly.
[[nodiscard]] std::vector<double> resampled(std::span<const double> samples, double step, std::size_t count,
                                            double period);

/// The most likely values at `count` planes, given samples that are `step` planes apart. `spectrum` is that
/// of the values, from 0 to the planes' Nyquist wavenumber. The result passes through the samples.
[[nodiscard]] std::vector<double> expected_between(std::span<const double> samples, double step,
                                                   std::size_t count, std::span<const double> spectrum);

}  // namespace spinwind::mann
