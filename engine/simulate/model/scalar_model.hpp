#pragma once

#include "engine/simulate/scenario/period.hpp"

namespace spinwind {

/// One period, sample by sample in double precision, as Pedersen and Gómez Arranz (2018, section 7.8.2) lay
/// it out. The vector kernel is tested against this.
[[nodiscard]] Deviation scalar_deviation(const Operation& operation, const Fluctuations& wind,
                                         const Condition& condition, const InstrumentErrors& errors);

/// The means of the true speed and angles over that period. A `Deviation` is the box's means less these.
[[nodiscard]] WindReading mean_true_reading(const Operation& operation, const Fluctuations& wind,
                                            const Condition& condition);

}  // namespace spinwind
