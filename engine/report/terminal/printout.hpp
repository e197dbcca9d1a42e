#pragma once

#include <string>

#include "engine/core/dataset.hpp"
#include "engine/io/yaml/json.hpp"

namespace spinwind::report {

/// What the command prints for results of any kind, at most 100 columns wide. For a calibration these are the
/// lines for a box file.
[[nodiscard]] std::string printout(const Dataset& results);

/// The same as JSON, for the calibrations, the inspection of a box and the fit of turbulence.
[[nodiscard]] std::string json_printout(const Dataset& results);

/// The printouts of each kind.
[[nodiscard]] std::string simulation_summary(const Dataset& results);
[[nodiscard]] std::string monte_carlo_summary(const Dataset& results);
[[nodiscard]] std::string sweep_summary(const Dataset& results);
[[nodiscard]] std::string estimate_summary(const Dataset& results);
[[nodiscard]] std::string campaign_summary(const Dataset& results);
[[nodiscard]] std::string fleet_summary(const Dataset& results);
[[nodiscard]] std::string comparison_summary(const Dataset& results);
[[nodiscard]] std::string validation_summary(const Dataset& results);

/// Each on lines of its own, which are broken between words.
[[nodiscard]] std::string paragraph_lines(const std::vector<std::string>& paragraphs);

struct Printout {
    std::string text;
    Json json{};
};

[[nodiscard]] Printout zero_wind_printout(const Dataset& results);
[[nodiscard]] Printout tunnel_printout(const Dataset& results);
[[nodiscard]] Printout lateral_printout(const Dataset& results);
[[nodiscard]] Printout internal_printout(const Dataset& results);
[[nodiscard]] Printout angle_printout(const Dataset& results);
[[nodiscard]] Printout inflow_printout(const Dataset& results);
[[nodiscard]] Printout speed_printout(const Dataset& results);
[[nodiscard]] Printout inspection_printout(const Dataset& results);
[[nodiscard]] Printout fit_printout(const Dataset& results);

}  // namespace spinwind::report
