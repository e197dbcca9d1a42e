#include "engine/simulate/jobs/default_constants_jobs.hpp"

#include "engine/simulate/model/scalar_model.hpp"
#include "engine/spinner/conversion.hpp"

namespace spinwind {
namespace {

/// Two periods, and the means of the true wind, which take as long as about ten.
constexpr std::size_t default_constants_periods = 12;

}  // namespace

DefaultConstantsJobs::DefaultConstantsJobs(const Scenario& scenario, const SpinnerConstants& in_box)
    : MeanJobs(scenario, 1, default_constants_periods), scenario_(&scenario), in_box_(in_box) {}

std::optional<JobValues> DefaultConstantsJobs::run(std::size_t job, const SpeedContext& context,
                                                   const std::stop_token& stop) const {
    const SpinnerConstants& calibrated = scenario_->instrument.constants;
    const Condition& reference = scenario_->budget.reference;
    Operation operation = scenario_->operation_at(context.wind_speed);
    operation.instrument.constants = in_box_;
    const PeriodModel with_defaults(operation, context.model.target());
    // To that box, the spinner's true constants are errors.
    InstrumentErrors errors;
    errors.k1 = calibrated.k1 / in_box_.k1 - 1;
    errors.k_alpha = calibrated.k_alpha / in_box_.k_alpha - 1;
    return sums(job, context, stop, [&](const Fluctuations& wind) {
        const WindReading truth = mean_true_reading(operation, wind, reference);
        const auto [speed, yaw, inclination] = with_defaults.deviation(wind, reference, errors);
        const WindVector as_measured =
            vector_of({truth.horizontal_speed + speed, truth.yaw + yaw, truth.inclination + inclination});
        const WindVector converted = Conversion(calibrated).from(Conversion(in_box_), as_measured);
        const double of_calibrated_box =
            truth.horizontal_speed + context.model.deviation(wind, reference, {}).speed;
        return JobValues{reading_of(converted).horizontal_speed - of_calibrated_box};
    });
}

}  // namespace spinwind
