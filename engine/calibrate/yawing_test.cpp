#include <fmt/format.h>

#include <algorithm>
#include <boost/math/tools/minima.hpp>
#include <cmath>
#include <complex>
#include <utility>

#include "engine/calibrate/unbiased_response.hpp"
#include "engine/calibrate/yawing_test.hpp"
#include "engine/core/line_fit.hpp"
#include "engine/core/words.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind {
namespace {

constexpr double least_outer_seconds = 30;

/// With the nacelle's position the misalignment is the mean wind direction less that; without, as measured.
void update_yaw(YawTest& test, double factor, double span) {
    std::complex<double> direction;
    test.calibrated(factor, [&](YawSample& sample, WindVector wind) {
        sample.yaw = std::atan2(wind.y, wind.x);
        if (test.has_nacelle && std::abs(sample.yaw) <= span)
            direction += std::polar(1.0, sample.nacelle + sample.yaw);
    });
    if (!test.has_nacelle && test.settings.method == AngleMethod::unbiased_response) slow_down_yaw(test);
    if (!test.has_nacelle) return;
    const double mean_direction = std::arg(direction);
    for (auto& sample : test.samples) sample.yaw = wrapped(mean_direction - sample.nacelle);
}

YawTest within(const YawTest& test, double span) {
    YawTest part = test;
    std::erase_if(part.samples, [span](const YawSample& sample) { return std::abs(sample.yaw) > span; });
    return part;
}

Moments speeds(YawTest& test, double factor) {
    double sum = 0;
    double squares = 0;
    test.calibrated(factor, [&](const YawSample& /*sample*/, WindVector wind) {
        sum += horizontal(wind);
        squares += square(wind.x) + square(wind.y);
    });
    const auto count = static_cast<double>(test.samples.size());
    return {count, sum / count, std::max(0.0, squares - sum * sum / count)};
}

/// Eq. 19.
double speed_rmse(YawTest& test, double factor) {
    const Moments moments = speeds(test, factor);
    return std::sqrt(moments.sum_of_squares / moments.count);
}

/// Of the measured misalignment, or its tangent, on the reference.
double slope(YawTest& test, double factor) {
    LineFit line;
    test.calibrated(factor, [&](const YawSample& sample, WindVector wind) {
        if (test.settings.method == AngleMethod::gg_ref) {
            line.add(sample.yaw, std::atan2(wind.y, wind.x));
        } else if (wind.x > 0) {
            line.add(std::tan(sample.yaw), wind.y / wind.x);
        }
    });
    return line.slope();
}

double best_factor(YawTest& test, double factor) {
    if (test.settings.method == AngleMethod::unbiased_response) return unbiased_f_alpha(test);
    if (test.settings.method == AngleMethod::wind_speed_response) {
        const auto rmse = [&test](double log_factor) { return speed_rmse(test, std::exp(log_factor)); };
        return std::exp(boost::math::tools::brent_find_minima(rmse, std::log(least_f_alpha),
                                                              std::log(greatest_f_alpha), 20)
                            .first);
    }
    // TanTan's first step is the paper's single fit. The others take out what the tilt adds to it.
    for (int step = 0; step < 50; ++step) {
        const double change = slope(test, factor);
        if (!(change > 0)) return no_value;
        factor = std::clamp(factor * change, least_f_alpha, greatest_f_alpha);
        if (std::abs(change - 1) < 1e-6) break;
    }
    return factor;
}

/// Which samples lie within the span depends on the factor, so the two are found in turn.
SpanFit fit_span(YawTest test, double span, double factor) {
    SpanFit fit{span};
    YawTest part;
    for (int turn = 0; turn < 12; ++turn) {
        update_yaw(test, factor, span);
        part = within(test, span);
        if (part.samples.size() < 3) return fit;
        const double before = std::exchange(factor, best_factor(part, factor));
        if (!(std::abs(factor / before - 1) > 1e-4)) break;
    }
    fit.f_alpha = factor;
    if (!std::isnan(factor))
        fit.quality_score = (speed_rmse(part, factor - 0.1) - speed_rmse(part, factor)) / 0.1;
    fit.outer_seconds =
        test.step * static_cast<double>(part.samples.size() - within(part, span - radians(5)).samples.size());
    return fit;
}

SpeedResponse speed_response(YawTest& test, const SpanFit& fit) {
    SpeedResponse response;
    test.calibrated(fit.f_alpha, [&response](const YawSample& sample, WindVector wind) {
        response.yaw.push_back(sample.yaw);
        response.before.push_back(horizontal(sample.measured));
        response.after.push_back(horizontal(wind));
    });
    YawTest part = within(test, fit.span);
    response.rmse_before = speed_rmse(part, 1);
    response.rmse_after = speed_rmse(part, fit.f_alpha);
    for (int percent = 60; percent <= 160; percent += 2) {
        response.rmse.x.push_back(fit.f_alpha * percent / 100);
        response.rmse.y.push_back(speed_rmse(part, response.rmse.x.back()));
    }
    return response;
}

/// From one side of the wind to the other.
std::size_t count_sweeps(const YawTest& test, double span) {
    std::size_t sweeps = 0;
    double side = 0;
    for (const auto& sample : test.samples) {
        if (std::abs(sample.yaw) < span / 2 || sample.yaw * side > 0) continue;
        sweeps += side != 0 ? 1 : 0;
        side = sample.yaw;
    }
    return sweeps;
}

/// Returns the number of whole passes.
std::size_t add_uncertainty(const YawTest& test, const SampleTable& table, AngleCalibration& result) {
    const double factor = result.fit.f_alpha;
    const Passes passes = whole_passes(factor, test, result.fit.span);
    if (std::isnan(passes.u)) {
        table.warn(
            "the uncertainty of F_alpha cannot be calculated, because that needs two whole passes from one "
            "side of the wind to the other.");
        return static_cast<std::size_t>(passes.count);
    }
    result.u = passes.u;
    result.degrees_of_freedom = passes.count - 1;
    // The passes cannot show the error from other wind before or after them.
    if (const double shift = std::abs(factor - passes.f_alpha);
        shift > std::max(2 * passes.u, 1e-3 * factor)) {
        result.u = std::hypot(passes.u, shift);
        table.warn(
            fmt::format("the whole passes through the wind alone give an F_alpha of {:.3f}, but all samples "
                        "together give {:.3f}. The uncertainty includes this difference. Remove the samples "
                        "from before and after the yawing, because the wind may have been different then.",
                        passes.f_alpha, factor));
    }
    return static_cast<std::size_t>(passes.count);
}

void warn_of_weak_test(const YawTest& test, const AngleCalibration& result, std::size_t passes,
                       const SampleTable& table) {
    const auto& [span, factor, quality, outer_seconds] = result.fit;
    if (outer_seconds < least_outer_seconds) {
        table.warn(
            fmt::format("only {:.0f} s of samples lie in the outermost 5° of the span of ±{:g}°, but 30 s "
                        "are needed. Yaw further, or lower --span.",
                        outer_seconds, degrees(span)));
    }
    if (passes < 5)
        table.warn(fmt::format(
            "the turbine yaws through the wind only {}. Yaw it through the wind six times or more.",
            counted(passes, "time")));
    const bool is_unbiased = test.settings.method == AngleMethod::unbiased_response;
    if (test.has_nacelle && test.settings.method != AngleMethod::wind_speed_response) {
        YawTest without_nacelle = test;
        without_nacelle.has_nacelle = false;
        if (!is_unbiased) without_nacelle.settings.method = AngleMethod::wind_speed_response;
        if (const double other = fit_span(without_nacelle, is_unbiased ? span : radians(60), factor).f_alpha;
            std::abs(other / factor - 1) > 0.08) {
            table.warn(fmt::format(
                "{} gives a different F_alpha, {:.3f}. Check that nacelle_deg is not frozen or delayed, and "
                "that the wind direction was steady.",
                is_unbiased ? "without nacelle_deg, the method" : "the wind speed response method", other));
        }
    }
    if (result.wind_speed < 6)
        table.warn(fmt::format(
            "the mean wind speed is only {:.1f} m/s with this k1. The method needs more than 6 m/s.",
            result.wind_speed));
    if (!is_unbiased && result.turbulence_intensity > 0.05) {
        const bool biased = test.settings.method == AngleMethod::wind_speed_response;
        table.warn(fmt::format(
            "at a turbulence intensity of {:.0f} %, the result has a large scatter{}. Repeat the test in "
            "steadier wind{}.",
            100 * result.turbulence_intensity,
            biased ? ". The wind speed response method also gives too high a value, by about 5 % at a "
                     "turbulence intensity of 10 %"
                   : "",
            biased ? ", or use --method wsr-unbiased, which has no such bias and gives an uncertainty" : ""));
    }
}

}  // namespace

AngleCalibration fit_yawing_test(SampleTable& table, const AngleSettings& settings) {
    YawTest test = read_yaw_test(table, settings);

    AngleCalibration result{fit_span(test, settings.span, 1), 0, 0, {}};
    const double factor = result.fit.f_alpha;
    if (!(factor > 1.01 * least_f_alpha && factor < 0.99 * greatest_f_alpha)) {
        table.fail(
            fmt::format("no F_alpha from {} to {} fits these samples. Check that the turbine yaws in and out "
                        "of the wind, and that nacelle_deg increases clockwise.",
                        least_f_alpha, greatest_f_alpha));
    }
    update_yaw(test, factor, result.fit.span);
    YawTest facing = within(test, radians(30));
    const Moments facing_speeds = speeds(facing, factor);
    result.wind_speed = facing_speeds.mean;
    result.turbulence_intensity = facing_speeds.standard_deviation() / facing_speeds.mean;
    result.response = speed_response(test, result.fit);
    const std::size_t passes = settings.method == AngleMethod::unbiased_response
                                   ? add_uncertainty(test, table, result)
                                   : count_sweeps(test, settings.span);
    warn_of_weak_test(test, result, passes, table);
    result.sweep.resize(17);
    mann::parallel_for(result.sweep.size(), [&](std::size_t i) {
        const SpanFit fit = fit_span(test, radians(10 + 5 * static_cast<double>(i)), factor);
        result.sweep[i] = fit.outer_seconds >= least_outer_seconds
                              ? fit
                              : SpanFit{fit.span, no_value, no_value, fit.outer_seconds};
    });
    return result;
}

}  // namespace spinwind
