#pragma once

#include <string_view>

#include "engine/measure/campaign/campaign.hpp"

namespace spinwind::measure::parsing {

/// The parts of `parse_campaign`, in the order that they run.
void read_sources(const Setting& root, Campaign& campaign);
void read_site(const Setting& root, Campaign& campaign);
void read_filters(const Setting& root, Campaign& campaign);
void read_transfer(const Setting& root, Campaign& campaign);
void read_uncertainty(const Setting& root, Campaign& campaign);
void read_curve(const Setting& root, Campaign& campaign);

/// Of the latest source.
void read_corrections(const Setting& section, Campaign& campaign);
/// Once all sources are read.
void read_heights(const Setting& root, const Setting& section, DataSource& source, const Campaign& campaign);

[[nodiscard]] Filter read_period_filter(const Setting& setting, std::size_t source, const Campaign& campaign);
[[nodiscard]] Filter read_time_of_day_filter(const Setting& setting, std::size_t source,
                                             const Campaign& campaign);

[[nodiscard]] WrittenPeriod read_written_period(const Setting& setting);
[[nodiscard]] TimeZone read_zone(const Setting& setting);
[[nodiscard]] std::optional<DateOrder> read_date_order(const Setting& setting);
[[nodiscard]] std::string read_time_format(const Setting& setting);

/// `profile` is "shear" or "veer".
[[nodiscard]] std::string profile_signal_at(std::string_view profile, double height);

/// Warns unless the reference measures 2 to 4 rotor diameters from the turbine.
void check_reference_distance(const Setting& distance, const Campaign& campaign);

[[nodiscard]] Unit read_unit(const Setting& setting, Dimension dimension);

/// In the signal's standard unit.
[[nodiscard]] Limits possible_values(const SignalKind& kind, const TestTurbine& turbine);

/// Reads the numbers of one section that have assumed defaults, and lists them among the campaign's inputs if
/// they bear on its results.
struct InputReader {
    Setting section;
    Campaign& campaign;
    bool bears_on_results = true;

    double operator()(std::string_view key) const { return (*this)(key, section.declaration(key).absent); }

    /// For a default that depends on other keys.
    double operator()(std::string_view key, const KeyDefault& absent) const;

    /// A percentage, as a fraction.
    [[nodiscard]] double share(std::string_view key) const { return (*this)(key) / 100; }
};

}  // namespace spinwind::measure::parsing
