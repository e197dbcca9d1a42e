#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "engine/core/curve.hpp"
#include "engine/core/dataset.hpp"
#include "engine/measure/campaign/campaign_terms.hpp"

/// A power curve as a campaign's results hold it, whether they were made just now or by an earlier release.
namespace spinwind::measure {

struct BinnedCurve {
    std::vector<std::size_t> bins;  ///< The centres over the width, in rising order.
    Curve means;                    ///< Normalised power by normalised wind speed.
};

/// A term of category B that is made of no others.
struct ErrorTerm {
    std::string name, label;
    ErrorOwner owner;
    bool is_of_speed;             ///< Its sizes are in m/s, and not in kW.
    bool is_of_function = false;  ///< It reaches the curve through the transfer function.
    std::vector<double> sizes{};  ///< For each bin of the curve.
};

/// One that is used, normalised as the curve is.
struct CurveRecord {
    std::int64_t second;  ///< Of its start, since 1970.
    float speed, power;
};

struct StoredCurve {
    double bin_width = 0, min_records = 0, cut_out = 0;
    double averaging = 0;  ///< In s.
    BinnedCurve binned;
    std::vector<ErrorTerm> terms;
    std::vector<CurveRecord> records;  ///< In the order of time.
};

/// The results must have a curve of this name. Throws std::out_of_range for results that lack something.
[[nodiscard]] StoredCurve stored_curve(const Dataset& results, const std::string& name);

/// The start of the names of the variables that hold this curve's transfer function. Empty if it has none.
[[nodiscard]] std::string function_prefix(const Dataset& results, const std::string& curve);

}  // namespace spinwind::measure
