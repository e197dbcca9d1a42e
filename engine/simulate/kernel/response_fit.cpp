#include <Eigen/Core>
#include <Eigen/LU>
#include <boost/math/tools/rational.hpp>
#include <cmath>

#include "engine/simulate/kernel/inputs.hpp"

namespace spinwind::kernel {
namespace {

constexpr int terms = ResponseFit::degree + 1;

/// Interpolates at the Chebyshev points. For even powers the formula is an analytic function of cos α.
std::optional<std::array<float, terms>> fit_polynomial(const LateralResponse& response) {
    if (response.measured) return std::nullopt;
    Eigen::Matrix<double, terms, terms> powers;
    Eigen::Matrix<double, terms, 1> gains;
    for (int node = 0; node < terms; ++node) {
        const double x = std::cos(pi * (node + 0.5) / terms);
        for (int power = 0; power < terms; ++power) powers(node, power) = std::pow(x, power);
        gains(node) = response.gain(std::acos((x + 1) / 2));
    }
    const Eigen::Matrix<double, terms, 1> fitted = powers.partialPivLu().solve(gains);
    constexpr int checks = 500;
    for (int check = 0; check <= checks; ++check) {
        const double angle = pi / 2 * check / checks;
        const double gain =
            boost::math::tools::evaluate_polynomial(fitted.data(), 2 * std::cos(angle) - 1, terms);
        if (std::abs(gain - response.gain(angle)) > ResponseFit::tolerance) return std::nullopt;
    }
    std::array<float, terms> coefficients{};
    for (int power = 0; power < terms; ++power) coefficients[power] = static_cast<float>(fitted(power));
    return coefficients;
}

}  // namespace

ResponseFit fit_response(const LateralResponse& response) {
    ResponseFit fit{fit_polynomial(response), {}, {}};
    if (fit.polynomial) return fit;
    const auto gain_at = [&response](std::size_t edge) {
        const double x = 2 * static_cast<double>(edge) / ResponseFit::cells - 1;
        return response.gain(std::atan2(x, 1 - std::abs(x)));
    };
    for (std::size_t cell = 0; cell <= ResponseFit::cells; ++cell) {  // one more, for α = 90° exactly
        fit.values.push_back(static_cast<float>(gain_at(cell)));
        fit.slopes.push_back(cell < ResponseFit::cells ? static_cast<float>(gain_at(cell + 1) - gain_at(cell))
                                                       : 0);
    }
    return fit;
}

}  // namespace spinwind::kernel
