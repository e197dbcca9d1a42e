#include "engine/simulate/jobs/tolerance_jobs.hpp"

#include <algorithm>
#include <boost/math/tools/rational.hpp>
#include <cmath>

#include "engine/core/gather.hpp"
#include "engine/core/polynomial.hpp"
#include "engine/simulate/scenario/parse.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind {
namespace {

/// A line over its input's size is taken as the polynomial through so many points.
constexpr std::size_t sizes_tried = 7;

std::size_t tolerance_cases(const Scenario& scenario) {
    return sizes_tried * simulated_terms(scenario.budget.inputs).size();
}

/// On all three keys of the wind tunnel's certificate at once.
double largest_tunnel_factor(const TunnelUncertainty& tunnel) {
    const auto room = [](const std::string& key, double now) {
        const double limit = scenario_keys().find("budget.inputs.wind_tunnel." + key)->form.limits.high;
        return now > 0 ? limit / now : HUGE_VAL;
    };
    return std::min({1000.0, room("offset_m_s", tunnel.offset), room("slope", tunnel.slope),
                     room("path_angle_deg", degrees(tunnel.path_angle))});
}

}  // namespace

double largest_tried(const Scenario& scenario, const BudgetInput& input) {
    const TermKind& kind = input.kind;
    const SensorGeometry& geometry = scenario.instrument.geometry;
    if (kind.of_sensor == &SensorErrors::tunnel) return largest_tunnel_factor(scenario.instrument.tunnel);
    const double limit = kind.largest * kind.unit.in_si;
    if (kind.of_sensor == &SensorErrors::lateral) return std::min(limit, geometry.radius);
    if (kind.of_sensor == &SensorErrors::longitudinal) return std::min(limit, sphere_radius(geometry));
    return limit;
}

ToleranceJobs::ToleranceJobs(const Scenario& scenario)
    : MeanJobs(scenario, tolerance_cases(scenario), 1 + tolerance_cases(scenario)),
      scenario_(&scenario),
      terms_(simulated_terms(scenario.budget.inputs)) {}

std::vector<double> ToleranceJobs::sizes_of(const SimulatedTerm& term) const {
    return gather(chebyshev_points(sizes_tried - 1), [largest = largest_tried(*scenario_, *term.input)](
                                                         double x) { return largest * (x + 1) / 2; });
}

std::optional<JobValues> ToleranceJobs::run(std::size_t job, const SpeedContext& context,
                                            const std::stop_token& stop) const {
    std::vector<InstrumentErrors> cases;
    for (const SimulatedTerm& term : terms_) {
        for (const double size : sizes_of(term))
            term.input->kind.set(cases.emplace_back(), term.sensor, size);
    }
    const Condition& reference = scenario_->budget.reference;
    return sums(job, context, stop, [&](const Fluctuations& wind) {
        const double unmoved = context.model.speed_deviation(wind, reference, {});
        return gather(cases, [&](const InstrumentErrors& errors) {
            mann::check_stop();
            return context.model.speed_deviation(wind, reference, errors) - unmoved;
        });
    });
}

std::vector<ToleranceJobs::Line> ToleranceJobs::lines(const FinishedJobs& jobs) const {
    const auto all = means(jobs);
    return gather(indices(terms_.size()), [&](std::size_t term) -> Line {
        auto slopes = sizes_of(terms_[term]);
        for (std::size_t i = 0; i < sizes_tried; ++i) slopes[i] = all[term * sizes_tried + i] / slopes[i];
        return [slope = polynomial_through(slopes),
                largest = largest_tried(*scenario_, *terms_[term].input)](double size) {
            return size * boost::math::tools::evaluate_polynomial(slope.data(), 2 * size / largest - 1,
                                                                  slope.size());
        };
    });
}

}  // namespace spinwind
