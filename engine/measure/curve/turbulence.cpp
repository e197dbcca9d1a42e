#include "engine/measure/curve/turbulence.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/core/gather.hpp"
#include "engine/core/statistics.hpp"

namespace spinwind::measure {
namespace {

/// The three figures of a binned curve, or the parameters of an ideal one.
struct CurveFigures {
    double rated = 0, cut_in = no_value, cp = 0;
};

CurveFigures figures_of(const Curve& means, double wind_power) {
    CurveFigures figures{std::ranges::max(means.y)};
    for (std::size_t i = 0; i < means.x.size(); ++i) {
        const double speed = means.x[i];
        if (std::isnan(figures.cut_in) && means.y[i] >= 0.001 * figures.rated) figures.cut_in = speed;
        if (speed > 0) figures.cp = std::max(figures.cp, means.y[i] / (wind_power * speed * speed * speed));
    }
    return figures;
}

/// Takes what a figure is too high off its parameter. False if it is near enough.
bool corrects(double excess, double tolerance, double& parameter) {
    if (std::abs(excess) <= tolerance) return false;
    parameter -= excess;
    return true;
}

}  // namespace

SmearedCurve::SmearedCurve(std::function<double(double)> steady) : steady_(std::move(steady)) {
    for (int i = 0; i < points; ++i) powers_.at(i) = steady_(i / points_per_m_s);
}

SmearedCurve::SmearedCurve(const Curve& steady)
    : SmearedCurve([steady](double speed) { return speed < steady.x.front() ? 0 : steady(speed); }) {}

double SmearedCurve::operator()(double speed, double intensity) const {
    const double deviation = speed * intensity * points_per_m_s;
    if (!(deviation > 1e-6)) return steady_(speed);
    const double centre = std::min<double>(speed * points_per_m_s, points - 1);
    const double reach = 6 * deviation + 1;  // beyond which lies 2e-9 of the weight
    const auto first = static_cast<int>(std::max(centre - reach, 0.0));
    const auto end = static_cast<int>(std::min<double>(centre + reach + 1, points));
    if (deviation >= 1) return mean_by_products(centre, deviation, first / lanes * lanes, end);
    double weights = 0;
    double sum = 0;
    for (int i = first; i < end; ++i) {
        // Against the nearest point's, as all of them may be too small for a double.
        const double weight =
            std::exp((square(std::round(centre) - centre) - square(i - centre)) / (2 * square(deviation)));
        weights += weight;
        sum += weight * powers_[i];
    }
    return sum / weights;
}

/// The ratio of neighbouring weights changes by a constant factor, so two exponentials give them all.
double SmearedCurve::mean_by_products(double centre, double deviation, int first, int end) const {
    const double curvature = -1 / square(deviation);
    const double factor = std::exp(curvature);
    const double factor_of_stride = square(square(factor));
    const double next = std::exp(curvature * (first - centre + 0.5));
    std::array<double, lanes> weight{1, next, square(next) * factor, square(next * factor) * next * factor};
    std::array<double, lanes> ratio{square(square(next)) * factor_of_stride *
                                    square(factor)};  // over one stride
    for (int lane = 1; lane < lanes; ++lane) ratio[lane] = ratio[lane - 1] * factor_of_stride;
    const double change = square(square(factor_of_stride));
    std::array<double, lanes> weights{};
    std::array<double, lanes> sums{};
    for (int start = first; start < end; start += lanes) {
        for (int lane = 0; lane < lanes; ++lane) {
            weights[lane] += weight[lane];
            sums[lane] += weight[lane] * powers_[start + lane];
            weight[lane] *= ratio[lane];
            ratio[lane] *= change;
        }
    }
    return std::reduce(sums.begin(), sums.end()) / std::reduce(weights.begin(), weights.end());
}

std::optional<Curve> zero_turbulence_curve(const Curve& means, const std::vector<double>& intensities,
                                           double wind_power) {
    const CurveFigures measured = figures_of(means, wind_power);
    if (!(measured.rated > 0)) return std::nullopt;
    CurveFigures ideal = measured;
    for (int round = 0; round < most_fitting_rounds; ++round) {
        const auto ideal_power = [ideal, wind_power](double speed) {
            return speed <= ideal.cut_in
                       ? 0
                       : std::min(ideal.cp * wind_power * speed * speed * speed, ideal.rated);
        };
        const SmearedCurve smeared(ideal_power);
        const auto bins = indices(means.x.size());
        const Curve simulated{
            means.x, gather(bins, [&](std::size_t i) { return smeared(means.x[i], intensities[i]); })};
        const CurveFigures found = figures_of(simulated, wind_power);
        const std::array changes{corrects(found.rated - measured.rated, 0.001 * measured.rated, ideal.rated),
                                 corrects(found.cut_in - measured.cut_in, 0.5, ideal.cut_in),
                                 corrects(found.cp - measured.cp, 0.01, ideal.cp)};
        if (std::ranges::count(changes, true) > 0) continue;
        return Curve{means.x, gather(bins, [&](std::size_t i) {
                         return means.y[i] - simulated.y[i] + ideal_power(means.x[i]);
                     })};
    }
    return std::nullopt;
}

}  // namespace spinwind::measure
