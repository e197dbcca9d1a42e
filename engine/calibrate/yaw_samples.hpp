#pragma once

#include <cmath>
#include <vector>

#include "engine/calibrate/sample_table.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind {

enum class AngleMethod { wind_speed_response, gg_ref, tan_tan, unbiased_response };

struct AngleSettings {
    AngleMethod method;
    SpinnerConstants measured_with;
    double span;  ///< To each side of the wind.
    double rate;  ///< In Hz, for a table without times.
};

struct YawSample {
    WindVector measured;
    double nacelle;
    double yaw = 0;  ///< The best that is known of the true misalignment.
};

/// The samples of a stopped turbine that yaws in and out of the wind.
struct YawTest {
    std::vector<YawSample> samples;
    AngleSettings settings;
    double step;  ///< Between samples, in s.
    bool has_nacelle;

    /// Calls `visit` with each sample and its wind as it would be measured with k_alpha times `factor`.
    template <class Visit>
    void calibrated(double factor, Visit visit) {
        const auto [k1, k_alpha, tilt] = settings.measured_with;
        mann::check_stop();
        const Conversion before(settings.measured_with);
        const Conversion after({k1, k_alpha * factor, tilt});
        for (auto& sample : samples) visit(sample, after.from(before, sample.measured));
    }
};

[[nodiscard]] inline double horizontal(WindVector wind) {
    return std::sqrt(square(wind.x) + square(wind.y));
}

/// Throws InputError.
[[nodiscard]] YawTest read_yaw_test(SampleTable& table, const AngleSettings& settings);

inline constexpr double least_f_alpha = 0.15;
inline constexpr double greatest_f_alpha = 8;

}  // namespace spinwind
