#pragma once

#include "engine/simulate/model/kernel_inputs.hpp"
#include "engine/simulate/model/target.hpp"
#include "engine/simulate/scenario/period.hpp"

namespace spinwind {

/// Simulates periods at one wind speed, on the vector kernel or the scalar model. Threads may share one.
class PeriodModel {
public:
    PeriodModel(Operation operation, KernelTarget target);

    /// With the operating effects alone: lateral response, tilt increase and vibration.
    [[nodiscard]] Deviation deviation(const Fluctuations& wind, const Condition& condition) const;

    /// With instrument errors too.
    [[nodiscard]] Deviation deviation(const Fluctuations& wind, const Condition& condition,
                                      const InstrumentErrors& errors) const;

    /// As `deviation`, without the cost of the two angles.
    [[nodiscard]] double speed_deviation(const Fluctuations& wind, const Condition& condition,
                                         const InstrumentErrors& errors) const;

private:
    [[nodiscard]] Deviation run(const Fluctuations& wind, const Condition& condition,
                                const InstrumentErrors* errors, bool angles) const;

    Operation operation_;
    KernelTarget target_;
    kernel::RotorTables rotor_;
    kernel::ResponseFit response_;
};

}  // namespace spinwind
