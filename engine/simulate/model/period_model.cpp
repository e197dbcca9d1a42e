#include "engine/simulate/model/period_model.hpp"

#include <utility>

#include "engine/core/error.hpp"
#include "engine/simulate/model/scalar_model.hpp"

namespace spinwind {

PeriodModel::PeriodModel(Operation operation, KernelTarget target)
    : operation_(std::move(operation)),
      target_(std::move(target)),
      rotor_(kernel::rotor_tables(operation_)),
      response_(kernel::fit_response(operation_.instrument.response)) {}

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

Deviation PeriodModel::run(const Fluctuations& wind, const Condition& condition,
                           const InstrumentErrors* errors, bool angles) const {
    const std::size_t samples = operation_.sampling.samples;
    ensure(wind[0].size() == mann::padded(samples), "the wind is as long as the period");
    if (target_.function == nullptr) {
        return scalar_deviation(operation_, wind, condition,
                                errors != nullptr ? *errors : InstrumentErrors{});
    }
    kernel::Inputs inputs{wind, rotor_, response_, samples, kernel::frame_constants(operation_, condition),
                          {},   angles};
    if (errors != nullptr) inputs.errors = kernel::error_constants(operation_, *errors);
    return target_.function(inputs);
}

}  // namespace spinwind
