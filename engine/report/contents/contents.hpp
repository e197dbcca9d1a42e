#pragma once

#include <span>
#include <string>
#include <vector>

#include "engine/core/dataset.hpp"
#include "engine/report/contents/document.hpp"

/// What each kind of report says. All of it throws std::out_of_range for results that lack something.
namespace spinwind::report {

/// Results, in the forms that tables and plots take.
struct Stored {
    const Dataset& data;
    std::string report_version;  ///< Of the spinwind that writes the report.

    [[nodiscard]] bool has(const std::string& name) const { return data.has(name); }
    [[nodiscard]] std::string attribute(const std::string& name) const { return data.attribute_text(name); }
    [[nodiscard]] double scalar(const std::string& name) const { return data.numbers(name).at(0); }

    /// These are empty for a variable that is absent.
    [[nodiscard]] std::vector<double> operator()(const std::string& name) const;
    /// At one place along its first dimension.
    [[nodiscard]] std::vector<double> operator()(const std::string& name, std::size_t place) const;
    [[nodiscard]] std::vector<std::string> texts(const std::string& name) const;
    /// With no copy, for the long ones.
    [[nodiscard]] Signal view(const std::string& name) const;
};

[[nodiscard]] Document simulation_report(const Stored& results);
[[nodiscard]] Document campaign_report(const Stored& results);
[[nodiscard]] Document angle_report(const Stored& results);

/// With its title, and the version, the checksums and any `more` rows that are needed to repeat the run.
[[nodiscard]] Document start_document(const Stored& results, std::string subtitle, std::vector<Cells> more);

inline const Axis wind_speed_axis{"Wind speed, m/s"};

/// The place of the value nearest to 8 m/s, where a budget is shown in full.
[[nodiscard]] std::size_t usual_place(const std::vector<double>& speeds);

[[nodiscard]] std::vector<double> scaled(std::vector<double> values, double factor);
/// Each of `values` in per cent of its whole.
[[nodiscard]] std::vector<double> percent_of(std::vector<double> values, const std::vector<double>& wholes);
/// 0, 1, 2, …
[[nodiscard]] std::vector<std::size_t> places(std::size_t count);

}  // namespace spinwind::report
