#pragma once

#include <span>
#include <string>
#include <vector>

#include "engine/core/dataset.hpp"
#include "engine/report/contents/document.hpp"

/// What each kind of report says. All of it throws std::out_of_range for results that lack something.
namespace spinwind::report {

[[nodiscard]] Document simulation_report(const Dataset& results);
[[nodiscard]] Document sweep_report(const Dataset& results);
[[nodiscard]] Document campaign_report(const Dataset& results);
[[nodiscard]] Document fleet_report(const Dataset& results);
[[nodiscard]] Document comparison_report(const Dataset& results);
[[nodiscard]] Document angle_report(const Dataset& results);
[[nodiscard]] Document lateral_report(const Dataset& results);
[[nodiscard]] Document validation_report(const Dataset& results);

/// The answers of four of those in whole sentences, which the terminal shows too.
[[nodiscard]] std::vector<std::string> sweep_sentences(const Dataset& results);
[[nodiscard]] std::vector<std::string> fleet_sentences(const Dataset& results);
[[nodiscard]] std::vector<std::string> comparison_sentences(const Dataset& results);
[[nodiscard]] std::vector<std::string> validation_sentences(const Dataset& results);

/// The indices of a fleet's turbines by rank, and then those that have none.
[[nodiscard]] std::vector<std::size_t> turbines_by_rank(const Dataset& results);

/// The numbers of a long variable, with no copy. Empty if it is absent.
[[nodiscard]] Signal optional_signal(const Dataset& results, const std::string& name);

/// With its title, and the version, the checksums and any `more` rows that are needed to repeat the run.
[[nodiscard]] Document start_document(const Dataset& results, std::string subtitle, std::vector<Cells> more);

/// Adds the warnings of the work to the answer.
void add_warning_paragraphs(const Dataset& results, Document& document);

/// As in "1, 2 and 3".
[[nodiscard]] std::string listed_with_and(std::vector<std::string> parts);

inline const Axis wind_speed_axis{"Wind speed, m/s"};

/// The index of the value nearest to 8 m/s, where a budget is shown in full.
[[nodiscard]] std::size_t usual_index(const std::vector<double>& speeds);

[[nodiscard]] std::vector<double> scaled(std::vector<double> values, double factor);
/// Each of `values` in per cent of its whole.
[[nodiscard]] std::vector<double> percent_of(std::vector<double> values, const std::vector<double>& wholes);

}  // namespace spinwind::report
