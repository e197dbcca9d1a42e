#pragma once

#include <span>
#include <vector>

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

    /// The same for many conditions. Neighbours that differ only in their yaw share a part of the work.
    [[nodiscard]] std::vector<Deviation> deviations(const Fluctuations& wind,
                                                    std::span<const Condition> conditions) const;

    /// With instrument errors too.
    [[nodiscard]] Deviation deviation(const Fluctuations& wind, const Condition& condition,
                                      const InstrumentErrors& errors) const;

    /// As `deviation`, without the cost of the two angles.
    [[nodiscard]] double speed_deviation(const Fluctuations& wind, const Condition& condition,
                                         const InstrumentErrors& errors) const;

    [[nodiscard]] const KernelTarget& target() const { return target_; }

private:
    [[nodiscard]] bool needs_scalar_model(const Condition& condition) const;
    [[nodiscard]] Deviation run(const Fluctuations& wind, const Condition& condition,
                                const InstrumentErrors* errors, bool angles) const;
    [[nodiscard]] kernel::Inputs inputs(const Fluctuations& wind, const Condition& condition,
                                        std::span<const kernel::Yaw> yaws) const;

    Operation operation_;
    KernelTarget target_;
    kernel::RotorTables rotor_;
    kernel::ResponseFit response_;
};

}  // namespace spinwind
