#pragma once

#include <string>
#include <vector>

#include "engine/core/dataset.hpp"

/// A campaign's measured power curves, in the formats of programs for wind farms. docs/warranty.md describes
/// them.
namespace spinwind::report {

/// The names of the curves that can be written so. Results of other kinds, and of earlier releases, have
/// none.
[[nodiscard]] std::vector<std::string> exported_curves(const Dataset& results);

/// WAsP's wind turbine generator file.
[[nodiscard]] std::string to_wtg(const Dataset& results, const std::string& curve);

/// The power curve schema of IEC 61400-16.
[[nodiscard]] std::string to_iec_json(const Dataset& results, const std::string& curve);

}  // namespace spinwind::report
