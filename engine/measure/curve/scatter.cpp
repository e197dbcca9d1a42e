#include "engine/measure/curve/scatter.hpp"

#include <algorithm>
#include <cmath>

#include "engine/core/gather.hpp"

namespace spinwind::measure {

std::vector<CurveScatter> scatter_of_curves(const CurveInputs& inputs,
                                            const std::vector<PowerCurve>& curves) {
    const Series* reference = inputs.records.find("reference_speed");
    const Series& power = *inputs.records.find("power");
    std::vector<std::size_t> rows = inputs.selection.used;
    for (const PowerCurve& curve : curves)
        std::erase_if(rows, [&speeds = *inputs.records.find(curve.signal)](std::size_t row) {
            return std::isnan(speeds[row]);
        });
    return gather(curves, [&](const PowerCurve& curve) {
        const Series& speeds = *inputs.records.find(curve.signal);
        const Curve line = curve.line();
        const bool has_speed_error = reference != nullptr && curve.name != "reference";
        Moments speed_errors;
        Moments power_errors;
        for (const std::size_t row : rows) {
            if (has_speed_error) speed_errors.add(speeds[row] - (*reference)[row]);
            const double normalised = curve.normalised_power.empty() ? inputs.normalised(power[row], row)
                                                                     : curve.normalised_power[row];
            power_errors.add(normalised - line(speeds[row] * inputs.speed_factors[row]));
        }
        return CurveScatter{power_errors.count, speed_errors.standard_deviation(),
                            power_errors.standard_deviation()};
    });
}

}  // namespace spinwind::measure
