#include "engine/calibrate/lateral_fit.hpp"

#include <Eigen/Dense>
#include <algorithm>
#include <boost/math/tools/minima.hpp>
#include <cmath>

#include "engine/core/gather.hpp"
#include "engine/core/statistics.hpp"
#include "engine/simulate/scenario/parse.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind {
namespace {

constexpr double factor_step = 0.05;
constexpr int fit_bits = 26;  // all that a minimum has

Limits limits_of_response(const std::string& key) {
    return scenario_keys().find("spinner.lateral_response." + key)->form.limits;
}

struct ShapeFit {
    LateralResponse formula;
    double sum_of_squares;
};

ShapeFit fit_of_shape(double factor, double power, std::span<const ResponsePoint> points) {
    mann::check_stop();
    ShapeFit fit{{0, factor, power, std::nullopt}, 0};
    fit.formula.amplitude = best_amplitude(fit.formula, points);
    for (const ResponsePoint& point : points)
        fit.sum_of_squares += square(point.deviation - fitted_deviation(fit.formula, point));
    return fit;
}

ShapeFit fit_of_factor(double factor, std::span<const ResponsePoint> points) {
    const Limits powers = limits_of_response("power");
    const auto at = [&](double log_power) {
        return fit_of_shape(factor, std::clamp(std::exp(log_power), powers.low, powers.high), points);
    };
    return at(boost::math::tools::brent_find_minima([&](double x) { return at(x).sum_of_squares; },
                                                    std::log(powers.low), std::log(powers.high), fit_bits)
                  .first);
}

/// The sum of squares has many minima along the factor. These are the deepest few on a grid, by rising
/// factor.
std::vector<double> likely_factors(std::span<const ResponsePoint> points) {
    constexpr std::size_t most_points = 500;
    constexpr std::size_t most_minima = 4;
    std::vector<ResponsePoint> thinned;
    for (std::size_t i = 0; i < points.size(); i += points.size() / most_points + 1)
        thinned.push_back(points[i]);
    std::vector<ShapeFit> grid(
        static_cast<std::size_t>(std::lround(limits_of_response("factor").high / factor_step)));
    mann::parallel_for(grid.size(), [&](std::size_t i) {
        grid[i] = fit_of_factor(factor_step * static_cast<double>(i + 1), thinned);
    });
    const auto depth = [&grid](std::size_t i) { return i < grid.size() ? grid[i].sum_of_squares : HUGE_VAL; };
    auto minima = indices(grid.size());
    std::erase_if(minima, [&](std::size_t i) { return depth(i) > std::min(depth(i - 1), depth(i + 1)); });
    std::ranges::stable_sort(minima, {}, depth);
    minima.resize(std::min(minima.size(), most_minima));
    std::ranges::sort(minima);
    return gather(minima, [&grid](std::size_t i) { return grid[i].formula.factor; });
}

std::array<double, 3> standard_errors_of(const ShapeFit& fit, std::span<const ResponsePoint> points) {
    const auto& [amplitude, factor, power, unused] = fit.formula;
    Eigen::Matrix3d normal = Eigen::Matrix3d::Zero();
    for (const ResponsePoint& point : points) {
        const double angle = radians(point.angle_deg);
        const double sine = std::abs(std::sin(factor * angle));
        if (sine < 1e-12) continue;
        const double shape = std::pow(sine, power);
        const Eigen::Vector3d slopes(shape, amplitude * shape * power * angle / std::tan(factor * angle),
                                     amplitude * shape * std::log(sine));
        normal += slopes * slopes.transpose();
    }
    const Eigen::Vector3d errors =
        (fit.sum_of_squares / static_cast<double>(points.size() - 3) * normal.inverse().diagonal())
            .cwiseSqrt();
    if (!errors.allFinite()) return {no_value, no_value, no_value};
    return {errors[0], errors[1], errors[2]};
}

}  // namespace

double fitted_deviation(const LateralResponse& formula, const ResponsePoint& point) {
    return formula.gain(radians(point.angle_deg)) - 1;
}

double best_amplitude(const LateralResponse& shape, std::span<const ResponsePoint> points) {
    const LateralResponse unit{1, shape.factor, shape.power, std::nullopt};
    double products = 0;
    double squares = 0;
    for (const ResponsePoint& point : points) {
        const double value = fitted_deviation(unit, point);
        products += value * point.deviation;
        squares += square(value);
    }
    const auto [low, high] = limits_of_response("amplitude");
    return squares > 0 ? std::clamp(products / squares, low, high) : 0;
}

LateralFit fit_lateral_response(std::span<const ResponsePoint> points) {
    const double largest_factor = limits_of_response("factor").high;
    double all_squares = 0;
    for (const ResponsePoint& point : points) all_squares += square(point.deviation);
    ShapeFit best{{}, HUGE_VAL};
    for (const double near : likely_factors(points)) {
        const double factor = boost::math::tools::brent_find_minima(
                                  [points](double x) { return fit_of_factor(x, points).sum_of_squares; },
                                  std::max(near - factor_step, factor_step / 2),
                                  std::min(near + factor_step, largest_factor), fit_bits)
                                  .first;
        // On evenly spaced angles a higher factor can give the same values, with waves between them.
        if (const ShapeFit fit = fit_of_factor(factor, points);
            fit.sum_of_squares < best.sum_of_squares - 1e-9 * all_squares)
            best = fit;
    }
    const auto& [amplitude, factor, power, unused] = best.formula;
    const auto [least_power, largest_power] = limits_of_response("power");
    const bool is_inside = factor > factor_step && factor < 0.999 * largest_factor &&
                           power > 1.001 * least_power && power < 0.999 * largest_power &&
                           std::abs(amplitude) < limits_of_response("amplitude").high;
    return {best.formula, standard_errors_of(best, points), !is_inside};
}

}  // namespace spinwind
