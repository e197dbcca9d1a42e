#pragma once

#include "engine/measure/campaign/campaign.hpp"

/// The parts of `parse_campaign`, in the order that they run.
namespace spinwind::measure::parsing {

void read_sources(const Setting& root, const std::filesystem::path& folder, Campaign& campaign);
void read_site(const Setting& root, Campaign& campaign);
void read_filters(const Setting& root, Campaign& campaign);
void read_transfer(const Setting& root, const std::filesystem::path& folder, Campaign& campaign);
void read_uncertainty(const Setting& root, const std::filesystem::path& folder, Campaign& campaign);
void read_descriptions(const Setting& root, Campaign& campaign);

/// Warns that the key has no effect, if the campaign gives it. `reason` is as in "with a lidar".
void warn_if_given(const Setting& section, std::string_view key, std::string_view reason, Campaign& campaign);

/// Warns unless the reference measures 2 to 4 rotor diameters from the turbine.
void check_reference_distance(const Setting& distance, double metres, Campaign& campaign);

[[nodiscard]] Unit read_unit(const Setting& setting, Dimension dimension);
[[nodiscard]] std::vector<std::string> signal_names(std::size_t count);
/// In the signal's standard unit.
[[nodiscard]] Limits possible_values(const SignalKind& kind, const TestTurbine& turbine);

/// Reads the numbers of one section that have defaults, and lists them among the campaign's inputs if they
/// bear on its results.
struct InputReader {
    Setting section;
    Campaign& campaign;
    bool relevant = true;

    double operator()(std::string_view key, double fallback, Limits limits, std::string basis) const;
    /// As a fraction.
    [[nodiscard]] double percent(std::string_view key, double fallback, std::string basis) const {
        return (*this)(key, fallback, {0, 100}, std::move(basis)) / 100;
    }
};

}  // namespace spinwind::measure::parsing
