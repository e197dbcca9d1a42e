#include <algorithm>
#include <boost/math/tools/rational.hpp>
#include <cmath>
#include <utility>

#include "engine/core/polynomial.hpp"
#include "engine/core/statistics.hpp"
#include "engine/simulate/model/kernel_inputs.hpp"

namespace spinwind::kernel {
namespace {

constexpr int terms = ResponseFit::degree + 1;

/// For even powers the formula is an analytic function of cos α.
std::optional<std::array<float, terms>> fit_polynomial(const LateralResponse& response) {
    if (response.measured) return std::nullopt;
    const auto fitted = interpolating_polynomial(
        [&response](double x) { return response.gain(std::acos((x + 1) / 2)); }, ResponseFit::degree);
    constexpr int checks = 500;
    for (int check = 0; check <= checks; ++check) {
        const double angle = pi / 2 * check / checks;
        const double gain =
            boost::math::tools::evaluate_polynomial(fitted.data(), 2 * std::cos(angle) - 1, terms);
        if (std::abs(gain - response.gain(angle)) > ResponseFit::tolerance) return std::nullopt;
    }
    std::array<float, terms> coefficients{};
    for (int power = 0; power < terms; ++power) coefficients[power] = static_cast<float>(fitted[power]);
    return coefficients;
}

std::optional<NearPolynomial> fit_up_to(const LateralResponse& response, double angle, double shift) {
    const double largest_divisor = square(std::tan(angle)) + shift;
    const auto gain = [&](double x) {
        return response.gain(std::atan(std::sqrt(std::max(1 / x - shift, 0.0))));
    };
    const auto fitted =
        interpolating_polynomial(gain, NearPolynomial::degree, 1 / largest_divisor, 1 / shift);
    NearPolynomial near{{}, static_cast<float>(shift), static_cast<float>(largest_divisor)};
    std::ranges::transform(fitted, near.coefficients.begin(), [](double c) { return static_cast<float>(c); });
    constexpr int checks = 50;
    for (int check = 0; check <= checks; ++check) {
        const double x = std::lerp(1 / largest_divisor, 1 / shift, 1.0 * check / checks);
        const double value =
            boost::math::tools::evaluate_polynomial(near.coefficients.data(), x, near.coefficients.size());
        if (std::abs(value - gain(x)) > ResponseFit::tolerance) return std::nullopt;
    }
    return near;
}

/// The widest one. Below 50° too many samples would lie outside it.
std::optional<NearPolynomial> fit_near_polynomial(const LateralResponse& response) {
    for (int angle = 74; angle >= 50; angle -= 3) {
        for (const double shift : {1.0, 1.125, 1.25}) {
            if (const auto near = fit_up_to(response, radians(angle), shift)) return near;
        }
    }
    return std::nullopt;
}

/// A line misses a corner within its cell by about this much.
double largest_miss(const std::vector<double>& slopes) {
    double bend = 0;
    for (std::size_t cell = 1; cell < slopes.size(); ++cell)
        bend = std::max(bend, std::abs(slopes[cell] - slopes[cell - 1]));
    return bend / 4;
}

void tabulate(const LateralResponse& response, std::size_t cells, ResponseFit& fit) {
    const auto excess_at = [&](double cell) {
        const double x = std::clamp(2 * cell / static_cast<double>(cells) - 1, -1.0, 1.0);
        return response.gain(std::atan2(x, 1 - std::abs(x))) - 1;
    };
    std::vector<double> values;
    std::vector<double> slopes;
    double low = excess_at(0);
    for (int cell = 0; cell <= static_cast<int>(cells); ++cell) {
        const double high = excess_at(cell + 0.5);
        values.push_back((low + 4 * excess_at(cell) + high) / 6);  // the cell's mean, so that misses cancel
        slopes.push_back(high - std::exchange(low, high));
    }
    constexpr double allowed_miss = 2e-5;
    if (cells < ResponseFit::most_cells && largest_miss(slopes) > allowed_miss)
        return tabulate(response, 4 * cells, fit);
    const auto largest = [](const std::vector<double>& numbers) {
        return std::max(std::ranges::max(numbers), -std::ranges::min(numbers));
    };
    constexpr double slope_range = 1 << ResponseFit::slope_bits;
    constexpr double flat = 1e-12;
    const double value_unit = (largest(values) + flat) / (0x1p31 - 2 * slope_range);
    const double slope_step = (largest(slopes) + flat) / (slope_range / 2 - 1);
    for (std::size_t cell = 0; cell < values.size(); ++cell) {
        const double slope = std::round(slopes[cell] / slope_step);
        const double upper = std::round((values[cell] / value_unit - slope) / slope_range);
        fit.lines.push_back(static_cast<std::int32_t>(upper * slope_range + slope));
    }
    fit.value_unit = static_cast<float>(value_unit);
    fit.slope_unit = static_cast<float>(slope_step * slope_range / 0x1p32);
}

}  // namespace

ResponseFit fit_response(const Operation& operation) {
    const LateralResponse& response = operation.instrument.response;
    const double track_speed = operation.rotor_speed * operation.instrument.geometry.radius;
    ResponseFit fit;
    fit.windows = fit_pieces(response, std::atan2(track_speed, operation.wind_speed));
    fit.polynomial = fit_polynomial(response);
    if (fit.polynomial) {
        fit.near = fit_near_polynomial(response);
    } else {
        tabulate(response, ResponseFit::fewest_cells, fit);
        fit.steps = fit_steps(operation);
    }
    return fit;
}

}  // namespace spinwind::kernel
