#include "engine/simulate/model/period_model.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/core/error.hpp"
#include "engine/core/gather.hpp"
#include "engine/simulate/model/scalar_model.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind {

PeriodModel::PeriodModel(Operation operation, KernelTarget target)
    : operation_(std::move(operation)),
      target_(std::move(target)),
      rotor_(kernel::rotor_tables(operation_)),
      response_(kernel::fit_response(operation_)) {}

Deviation PeriodModel::deviation(const Fluctuations& wind, const Condition& condition) const {
    return run(wind, condition, nullptr, true);
}

Deviation PeriodModel::deviation(const Fluctuations& wind, const Condition& condition,
                                 const InstrumentErrors& errors) const {
    return run(wind, condition, &errors, true);
}

double PeriodModel::speed_deviation(const Fluctuations& wind, const Condition& condition,
                                    const InstrumentErrors& errors) const {
    return run(wind, condition, &errors, false).speed;
}

std::vector<Deviation> PeriodModel::deviations(const Fluctuations& wind,
                                               std::span<const Condition> conditions) const {
    if (target_.function == nullptr)
        return gather(conditions, [&](const Condition& condition) {
            mann::check_stop();
            return deviation(wind, condition);
        });
    const auto yaws = gather(conditions, [this](const Condition& condition) {
        return kernel::yaw_constants(operation_, condition, response_);
    });
    std::vector<Deviation> means(conditions.size());
    for (std::size_t first = 0, end = 0; first < conditions.size(); first = end) {
        mann::check_stop();
        const Condition& shared = conditions[first];
        while (end < std::min(conditions.size(), first + kernel::most_yaws) &&
               conditions[end].inclination == shared.inclination &&
               conditions[end].turbulence_intensity == shared.turbulence_intensity)
            ++end;
        target_.function(inputs(wind, shared, std::span(yaws).subspan(first, end - first)),
                         std::span(means).subspan(first, end - first));
    }
    for (std::size_t i = 0; i < conditions.size(); ++i) {
        if (needs_scalar_model(conditions[i])) means[i] = deviation(wind, conditions[i]);
    }
    return means;
}

/// The kernel rounds a table's corners a little. That averages out, unless the lateral angle stays at one
/// corner.
bool PeriodModel::needs_scalar_model(const Condition& condition) const {
    constexpr double least_spread = 0.01;  // in rad
    if (target_.function == nullptr) return true;
    if (response_.polynomial) return false;
    const auto [swing, deviation] = kernel::angle_spread(operation_, condition);
    const Sampling& sampling = operation_.sampling;
    const double turn =
        std::abs(operation_.rotor_speed) * static_cast<double>(sampling.samples) / sampling.rate;
    return std::hypot(swing * std::min(1.0, turn / pi), deviation) < least_spread;
}

Deviation PeriodModel::run(const Fluctuations& wind, const Condition& condition,
                           const InstrumentErrors* errors, bool angles) const {
    if (needs_scalar_model(condition)) {
        return scalar_deviation(operation_, wind, condition,
                                errors != nullptr ? *errors : InstrumentErrors{});
    }
    const kernel::Yaw yaw = kernel::yaw_constants(operation_, condition, response_);
    kernel::Inputs own = inputs(wind, condition, {&yaw, 1});
    own.angles = angles;
    if (errors != nullptr) own.errors = kernel::error_constants(operation_, *errors);
    Deviation mean{};
    target_.function(own, {&mean, 1});
    return mean;
}

kernel::Inputs PeriodModel::inputs(const Fluctuations& wind, const Condition& condition,
                                   std::span<const kernel::Yaw> yaws) const {
    const std::size_t samples = operation_.sampling.samples;
    ensure(wind[0].size() == mann::padded(samples), "the wind is as long as the period");
    return {wind, rotor_, response_, samples, kernel::frame_constants(operation_, condition), yaws, {}, true};
}

}  // namespace spinwind
