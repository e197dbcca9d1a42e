#pragma once

#include "engine/measure/warranty/warranted_file.hpp"

namespace spinwind::measure {

/// What the measured curves hold for. NaN where that is not known.
struct CurveConditions {
    double density;
    bool pitch_control;
    double turbulence_intensity, shear;
};

struct WarrantedCurve {
    Curve power;                 ///< In kW.
    std::vector<double> thrust;  ///< At the same speeds; NaN where there is none.
    double cut_out = no_value;
    std::string origin{};  ///< In whole sentences.
};

/// Between two air densities of the file it is interpolated, and beyond them the nearest curve is normalised.
/// Throws InputError if the file's curves differ by a condition that is not known.
[[nodiscard]] WarrantedCurve warranted_curve_at(const WarrantedFile& file, const CurveConditions& conditions,
                                                Monitor& monitor);

}  // namespace spinwind::measure
