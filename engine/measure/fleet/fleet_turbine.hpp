#pragma once

#include <map>
#include <optional>
#include <spinwind/monitor.hpp>
#include <string>
#include <vector>

#include "engine/measure/compare/stored_curve.hpp"

namespace spinwind::measure {

struct FleetTurbine {
    std::string name;
    std::optional<Dataset> results{};
    std::string mistake{};  ///< Why it has none.
    std::map<std::string, StoredCurve> curves{};
};

/// A folder's name for each of some different names. It is the name itself where that is safe on every
/// system. No two are alike, also where letter case does not count.
[[nodiscard]] std::vector<std::string> folder_names(const std::vector<std::string>& names);

/// Passes on the turbines' warnings and mistakes. Those that several turbines have are given once.
void warn_for_turbines(const std::vector<FleetTurbine>& turbines, Monitor& monitor);

}  // namespace spinwind::measure
