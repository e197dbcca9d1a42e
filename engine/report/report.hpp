#pragma once

#include <optional>
#include <string>

#include "engine/core/dataset.hpp"

namespace spinwind::report {

/// A ReportMaker for results of any kind, and for the formats that are text.
[[nodiscard]] std::optional<std::string> make_report(const Dataset& results, const std::string& name,
                                                     const std::string& version);

}  // namespace spinwind::report
