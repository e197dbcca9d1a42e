#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <spinwind/monitor.hpp>

namespace spinwind {

/// Numbers that lie `stride` apart. With a stride of 0, one number serves every sample.
struct StridedValues {
    const double* first;
    std::ptrdiff_t stride;

    [[nodiscard]] double operator[](std::size_t index) const {
        return first[static_cast<std::ptrdiff_t>(index) * stride];
    }
};

/// Samples in a program's own arrays, in the units of a table's columns.
struct SampleArrays {
    std::array<StridedValues, 3> values;  ///< v1, v2 and v3, or u_hor, yaw and inclination.
    StridedValues azimuth_deg, k1, k_alpha, tilt_deg;
};

enum class ArrayConversion { to_wind, to_paths };

/// What `convert_samples` does for a table, with the same limits. It fills `results`, whose length is that of
/// the samples. A sample with a NaN gives three NaNs. Throws InputError and Stopped.
void convert_arrays(ArrayConversion direction, const SampleArrays& samples,
                    const std::array<std::span<double>, 3>& results, Monitor& monitor,
                    std::size_t threads = 0);

}  // namespace spinwind
