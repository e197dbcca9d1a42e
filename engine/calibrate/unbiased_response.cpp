#include "engine/calibrate/unbiased_response.hpp"

#include <algorithm>
#include <boost/math/tools/toms748_solve.hpp>
#include <complex>

namespace spinwind {
namespace {

constexpr double slow_yaw_seconds = 30;

/// The sum of the equation over some samples, as a function of F_alpha.
class ResponseSum {
public:
    /// A sample without any wind has no logarithm, and is left out.
    ResponseSum(const YawTest& test, std::span<const YawSample> samples, double span)
        : measured_with_(test.settings.measured_with) {
        Moments sines;
        for (const YawSample& sample : samples) {
            if (std::abs(sample.yaw) > span || horizontal(sample.measured) == 0) continue;
            sines.add(points_.emplace_back(Point{sample.measured, square(std::sin(sample.yaw))}).z);
        }
        for (Point& point : points_) point.z -= sines.mean;
        has_yawed_ = sines.standard_deviation() > 1e-4;
    }

    [[nodiscard]] double operator()(double f_alpha) const {
        mann::check_stop();
        const Conversion before(measured_with_);
        const Conversion after({measured_with_.k1, measured_with_.k_alpha * f_alpha, measured_with_.tilt});
        double sum = 0;
        for (const auto& [measured, z] : points_)
            sum += z * std::log(horizontal(after.from(before, measured)));
        return sum;
    }

    [[nodiscard]] double samples() const { return static_cast<double>(points_.size()); }
    [[nodiscard]] bool has_yawed() const { return has_yawed_; }

private:
    struct Point {
        WindVector measured;
        double z;
    };

    SpinnerConstants measured_with_;
    std::vector<Point> points_;
    bool has_yawed_;
};

/// The outermost sample of each stay on one side of the wind. A pass goes from one of them to the next.
std::vector<std::size_t> turning_points(const std::vector<YawSample>& samples, double span) {
    const auto [lowest, highest] = std::ranges::minmax(samples, {}, &YawSample::yaw);
    const double far_out = std::min({span, -lowest.yaw, highest.yaw}) / 2;
    std::vector<std::size_t> turns;
    for (std::size_t i = 0; far_out > radians(2) && i < samples.size(); ++i) {
        const double yaw = samples[i].yaw;
        if (std::abs(yaw) < far_out) continue;
        if (turns.empty() || yaw * samples[turns.back()].yaw < 0) turns.push_back(i);
        if (std::abs(yaw) > std::abs(samples[turns.back()].yaw)) turns.back() = i;
    }
    return turns;
}

}  // namespace

void slow_down_yaw(YawTest& test) {
    auto& samples = test.samples;
    // Directions average as vectors, in case that the turbine turns its back to the wind.
    std::vector<std::complex<double>> sums{0};
    for (const YawSample& sample : samples) sums.push_back(sums.back() + std::polar(1.0, sample.yaw));
    const auto reach = static_cast<std::size_t>(std::min(slow_yaw_seconds / 2 / test.step, 1e9));
    for (std::size_t i = 0; i < samples.size(); ++i)
        samples[i].yaw =
            std::arg(sums[std::min(i + reach + 1, samples.size())] - sums[i - std::min(i, reach)]);
}

double unbiased_f_alpha(const YawTest& within_span) {
    const ResponseSum sum(within_span, within_span.samples, pi);
    const auto of_logarithm = [&sum](double log_factor) { return sum(std::exp(log_factor)); };
    const double at_least = sum(least_f_alpha);
    const double at_greatest = sum(greatest_f_alpha);
    if (!sum.has_yawed() || !(at_least > 0 && at_greatest < 0)) return no_value;
    std::uintmax_t most_steps = 100;
    const auto [low, high] = boost::math::tools::toms748_solve(
        of_logarithm, std::log(least_f_alpha), std::log(greatest_f_alpha), at_least, at_greatest,
        [](double left, double right) { return right - left < 1e-7; }, most_steps);
    return std::exp((low + high) / 2);
}

Passes whole_passes(double f_alpha, const YawTest& test, double span) {
    const auto slope_of = [f_alpha](const ResponseSum& sum) {
        const double change = 1e-3 * f_alpha;
        return (sum(f_alpha + change) - sum(f_alpha - change)) / (2 * change);
    };
    const auto turns = turning_points(test.samples, span);
    Moments sums;
    double samples = 0;
    double slope = 0;
    for (std::size_t turn = 1; turn < turns.size(); ++turn) {
        const ResponseSum sum(test, std::span(test.samples).first(turns[turn]).subspan(turns[turn - 1]),
                              span);
        if (!sum.has_yawed()) continue;  // a jump over a gap
        sums.add(sum(f_alpha));
        samples += sum.samples();
        slope += slope_of(sum);
    }
    if (sums.count < 2) return {sums.count};
    const ResponseSum whole(test, test.samples, span);
    const double deviation = std::sqrt(sums.count * whole.samples() / samples) * sums.standard_deviation();
    return {sums.count, deviation / std::abs(slope_of(whole)), f_alpha - sums.count * sums.mean / slope};
}

}  // namespace spinwind
