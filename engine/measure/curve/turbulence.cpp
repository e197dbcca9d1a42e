#include "engine/measure/curve/turbulence.hpp"

#include <algorithm>
#include <cmath>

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

/// The ratio of neighbouring weights changes by a constant factor. So a record needs three exponentials, and
/// not one for each point.
double SmearedCurve::operator()(double speed, double intensity) const {
    const double deviation = speed * intensity * points_per_m_s;
    if (!(deviation > 1e-6)) return steady_(speed);
    constexpr double reach = 6.5;  // standard deviations, beyond which lies 1e-10 of the weight
    const int nearest = static_cast<int>(std::min<double>(speed * points_per_m_s + 0.5, points - 1));
    const double offset = nearest - speed * points_per_m_s;
    const int steps = static_cast<int>(std::min<double>(reach * deviation + 2, points));
    const double curvature = -1 / square(deviation);
    const double factor = std::exp(curvature);
    double weights = 1;
    double sum = powers_[nearest];
    for (const int direction : {-1, 1}) {
        const int end = std::clamp(nearest + direction * steps, -1, points);
        double ratio = std::exp(curvature * (0.5 + direction * offset));
        double weight = 1;
        for (int i = nearest + direction; i != end; i += direction) {
            weight *= ratio;
            ratio *= factor;
            weights += weight;
            sum += weight * powers_[i];
        }
    }
    return sum / weights;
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
