#include <fmt/format.h>

#include <Eigen/Core>
#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <complex>
#include <span>
#include <tuple>

#include "engine/calibrate/calibrate.hpp"
#include "engine/calibrate/calibration_keys.hpp"
#include "engine/calibrate/sample_table.hpp"
#include "engine/core/line_fit.hpp"
#include "engine/spinner/internal_factors.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind {
namespace {

struct InternalCalibration {
    InternalFactors factors;
    std::array<double, 3> f1_error, f2_error;  ///< Standard errors; NaN for sorted slopes.
};

struct Turned {
    PathSpeeds speeds;
    double azimuth;  ///< Counted on through the revolutions.
};

/// Of three signals: mean + Re(amplitude·e^(i·azimuth)).
struct Harmonics {
    std::array<double, 3> means;
    std::array<std::complex<double>, 3> amplitudes;
};

template <class Signals>
Harmonics harmonics_of(std::span<const Turned> samples, Signals signals_of) {
    mann::check_stop();
    Eigen::Matrix3d normal = Eigen::Matrix3d::Zero();
    Eigen::Matrix3d right = Eigen::Matrix3d::Zero();
    for (const auto& sample : samples) {
        const Eigen::Vector3d basis(1, std::cos(sample.azimuth), -std::sin(sample.azimuth));
        const std::array<double, 3> signals = signals_of(sample);
        normal += basis * basis.transpose();
        right += basis * Eigen::RowVector3d(signals[0], signals[1], signals[2]);
    }
    const Eigen::Matrix3d fit = normal.inverse() * right;
    Harmonics result{};
    for (int i = 0; i < 3; ++i) {
        result.means[i] = fit(0, i);
        result.amplitudes[i] = {fit(1, i), fit(2, i)};
    }
    return result;
}

using Triple = std::array<double, 3>;

double mean_of(const Triple& values) {
    return (values[0] + values[1] + values[2]) / 3;
}

double sum_of_means(const std::vector<Triple>& stretches) {
    double sum = 0;
    for (const auto& values : stretches) sum += mean_of(values);
    return sum;
}

/// Each sensor's sum over that of their mean, and its standard error.
std::pair<Triple, Triple> ratios_to_mean(const std::vector<Triple>& stretches) {
    const double total = sum_of_means(stretches);
    Triple ratios{};
    Triple errors{};
    for (std::size_t i = 0; i < 3; ++i) {
        for (const auto& values : stretches) ratios[i] += values[i] / total;
        for (const auto& values : stretches) errors[i] += square(values[i] - ratios[i] * mean_of(values));
        errors[i] = std::sqrt(errors[i]) / std::abs(total);
    }
    return {ratios, errors};
}

/// Amplitudes are taken over two revolutions at a time, so that a wind that changes its direction adds to the
/// signal instead of cancelling it.
void fit_amplitudes(std::span<const Turned> samples, const SampleTable& table, InternalCalibration& result) {
    std::vector<Triple> means;
    std::vector<Triple> products;  // of each sensor's amplitude with their mean
    for (std::size_t first = 0, end = 0; end < samples.size(); ++end) {
        if (std::abs(samples[end].azimuth - samples[first].azimuth) < 4 * pi) continue;
        auto turns = harmonics_of(samples.subspan(first, end - first),
                                  [](const Turned& sample) { return sample.speeds; });
        std::complex<double> mean;
        for (std::size_t i = 0; i < 3; ++i)
            mean += (turns.amplitudes[i] *= std::polar(1.0, -sensor_spacing[i])) / 3.0;
        auto& product = products.emplace_back();
        for (std::size_t i = 0; i < 3; ++i) product[i] = (turns.amplitudes[i] * std::conj(mean)).real();
        means.push_back(turns.means);
        first = end;
    }
    if (products.size() < 3)
        table.fail(
            "the rotor turns fewer than six times in these samples. Record half an hour of operation.");
    if (std::sqrt(sum_of_means(products) * static_cast<double>(products.size())) <
        1e-3 * std::abs(sum_of_means(means)))
        table.fail(
            "the wind blows along the shaft, so the path speeds do not vary as the rotor turns, and the "
            "factors f2 cannot be found. Record with some yaw misalignment.");
    std::tie(result.factors.f1, result.f1_error) = ratios_to_mean(means);
    std::tie(result.factors.f2, result.f2_error) = ratios_to_mean(products);
}

void fit_sorted_slopes(std::span<const Turned> samples, InternalCalibration& result) {
    std::array<double, 3> means{};
    std::array<double, 3> slopes{};
    for (std::size_t i = 0; i < 3; ++i) {
        std::vector<double> speeds(samples.size());
        std::ranges::transform(samples, speeds.begin(),
                               [i](const Turned& sample) { return sample.speeds[i]; });
        for (const double speed : speeds) means[i] += speed;
        std::ranges::sort(speeds);
        LineFit line;
        for (std::size_t rank = speeds.size() / 10; rank < speeds.size() - speeds.size() / 10; ++rank)
            line.add(static_cast<double>(rank), speeds[rank]);
        slopes[i] = line.slope();
    }
    for (std::size_t i = 0; i < 3; ++i) {
        result.factors.f1[i] = 3 * means[i] / (means[0] + means[1] + means[2]);
        result.factors.f2[i] = 3 * slopes[i] / (slopes[0] + slopes[1] + slopes[2]);
    }
}

double ripple(std::span<const Turned> samples, const InternalFactors& factors) {
    const Conversion unit({1, 1, 0});
    const auto [x, y, z] = harmonics_of(samples, [&](const Turned& sample) {
                               const WindVector wind =
                                   unit.wind(factors.corrected(sample.speeds), Azimuth::of(sample.azimuth));
                               return std::array{wind.x, wind.y, wind.z};
                           }).amplitudes;
    return std::sqrt(std::norm(x) + std::norm(y) + std::norm(z));
}

Dataset internal_results(const Setting& root, SampleTable& table) {
    const bool sorted_slopes = root["sorted_slopes"].flag();
    table.require({SampleTable::v1, SampleTable::v2, SampleTable::v3});
    const bool has_azimuth =
        !sorted_slopes || table.has(SampleTable::azimuth_deg) || table.has(SampleTable::p1);
    if (has_azimuth) table.require_azimuth();
    std::vector<Turned> samples;
    while (table.next_row()) {
        const auto speeds = table.path_speeds();
        const double azimuth = has_azimuth ? table.azimuth().angle() : 0;
        const double before = samples.empty() ? azimuth : samples.back().azimuth;
        if (table.is_whole({speeds[0], speeds[1], speeds[2], azimuth}))
            samples.push_back({speeds, before + wrapped(azimuth - before)});
    }
    if (samples.size() < 30) table.fail("there are fewer than 30 samples. Record half an hour of operation.");
    constexpr Triple none{no_value, no_value, no_value};
    InternalCalibration result{{}, none, none};
    if (sorted_slopes) table.warn("in turbulent wind, sorted slopes mix the factors f1 into the factors f2.");
    sorted_slopes ? fit_sorted_slopes(samples, result) : fit_amplitudes(samples, table, result);
    for (std::size_t i = 0; i < 3; ++i) {
        if (std::abs(result.factors.f1[i] - 1) < 0.5 && std::abs(result.factors.f2[i] - 1) < 0.5) continue;
        table.fail(
            fmt::format("sensor {} differs from the others by more than 50 %. Check that all three sensors "
                        "work, that they are numbered clockwise, and that there was wind.",
                        i + 1));
    }
    const double revolutions =
        has_azimuth ? std::abs(samples.back().azimuth - samples.front().azimuth) / (2 * pi) : no_value;
    if (revolutions < 100)
        table.warn(fmt::format("the samples cover only {:.0f} revolutions of the rotor. Record 100 or more.",
                               revolutions));
    if (const double error = std::ranges::max(result.f2_error); error > 0.01) {
        table.warn(
            fmt::format("the factors f2 have a standard error of up to {:.1f} %. Record for longer, in "
                        "steadier wind, or with some yaw misalignment.",
                        100 * error));
    }

    Dataset dataset = table.start_results("internal calibration");
    add_by_sensor("f1", "1", "ratio of the sensor's k1 to the spinner's k1", result.factors.f1, dataset);
    add_by_sensor("f2", "1", "ratio of the sensor's k2 to the spinner's k2", result.factors.f2, dataset);
    add_by_sensor("f1_standard_error", "1", "standard error of f1", result.f1_error, dataset);
    add_by_sensor("f2_standard_error", "1", "standard error of f2", result.f2_error, dataset);
    dataset.add_number("revolutions", "1", "revolutions of the rotor", revolutions);
    dataset.add_number("ripple_before", "m s-1",
                       "once-per-revolution amplitude of the wind vector, with k1 = k2 = 1",
                       has_azimuth ? ripple(samples, {}) : no_value);
    dataset.add_number("ripple_after", "m s-1",
                       "once-per-revolution amplitude of the wind vector, with the factors applied",
                       has_azimuth ? ripple(samples, result.factors) : no_value);
    return dataset;
}

}  // namespace

Dataset calibrate_internal(Settings settings, const Columns& samples, Monitor& monitor) {
    return compute_from_samples(settings, internal_keys(), samples, monitor, internal_results);
}

}  // namespace spinwind
