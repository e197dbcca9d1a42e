#include "engine/calibrate/yaw_samples.hpp"

#include <algorithm>

namespace spinwind {

YawTest read_yaw_test(SampleTable& table, const AngleSettings& settings) {
    const bool from_paths = table.has(SampleTable::v1) && !table.has(SampleTable::u_hor);
    if (from_paths) {
        table.require({SampleTable::v2, SampleTable::v3});
        table.require_azimuth();
    } else {
        table.require({SampleTable::u_hor, SampleTable::yaw, SampleTable::inclination});
    }
    if (settings.method == AngleMethod::gg_ref || settings.method == AngleMethod::tan_tan)
        table.require({SampleTable::nacelle});
    YawTest test{{}, settings, 1 / settings.rate, table.has(SampleTable::nacelle)};
    const Conversion conversion(settings.measured_with);
    std::vector<double> steps;
    for (double before = no_value; table.next_row();) {
        const WindVector wind =
            from_paths ? conversion.wind(table.path_speeds(), table.azimuth()) : table.wind();
        const double nacelle = test.has_nacelle ? table.number(SampleTable::nacelle) : 0;
        if (table.is_whole({wind.x, wind.y, wind.z, nacelle})) test.samples.push_back({wind, nacelle});
        const double time = table.number(SampleTable::time_s);
        if (std::isfinite(time - before)) steps.push_back(time - before);
        before = time;
    }
    // The mean of all but the longest steps holds for gaps, and for a clock that is coarser than the
    // sampling.
    std::ranges::sort(steps);
    Moments usual;
    for (const double step : steps) {
        if (step >= 0 && step <= 2 * steps[steps.size() * 99 / 100]) usual.add(step);
    }
    if (usual.mean > 0) test.step = usual.mean;
    return test;
}

}  // namespace spinwind
