#pragma once

#include <map>
#include <string>
#include <vector>

#include "engine/core/angle.hpp"
#include "engine/measure/campaign/campaign.hpp"
#include "engine/measure/records/notes.hpp"
#include "engine/measure/records/source_clock.hpp"

namespace spinwind::measure {

/// One value for each record, in the standard unit; NaN where there is none.
using Series = std::vector<double>;

/// A status may be a word. Those are numbered from here, beyond `any_value`.
inline constexpr double first_word_code = 0x1p51;

/// What was read from one source.
struct SourceSummary {
    std::size_t records = 0;
    SourceClock clock{};
    double largest_offset = 0;  ///< Of its stamps from those of the first source, in s.
    double lag = no_value;      ///< By which its signals follow those of the first source, in s.
};

/// In the order of time.
struct Records {
    std::vector<Time> times;  ///< The starts of the periods in UTC; with no stamps, one period after another.
    Duration period{};
    std::map<std::string, Series, std::less<>> signals;
    std::map<std::string, std::vector<std::string>, std::less<>> words;  ///< Of the signals that hold any.
    std::vector<std::string> column_names;                               ///< All that the files have.
    std::vector<SourceSummary> sources;
    std::vector<Time> incomplete;  ///< The periods in which a source had too few rows to average, in order.

    /// Null if there is no such signal.
    [[nodiscard]] const Series* find(std::string_view name) const {
        const auto found = signals.find(name);
        return found == signals.end() ? nullptr : &found->second;
    }
    /// The first of these that is there, or an empty name.
    [[nodiscard]] std::string first_of(std::initializer_list<const char*> names) const {
        const auto* found =
            std::ranges::find_if(names, [this](const char* name) { return signals.contains(name); });
        return found == names.end() ? "" : *found;
    }
};

/// Joins the records of each source on time. Throws InputError.
[[nodiscard]] Records joined_records(const Campaign& campaign, std::vector<Records> parts, Notes& notes);

/// Adds density, turbulence intensity, shear, direction and the control ratio where the signals allow, and
/// applies the site calibration.
void derive_signals(const Campaign& campaign, Records& records, Notes& notes);

/// Adds cp from the reference speed, or else from the free speed.
void derive_power_coefficient(const Campaign& campaign, Records& records);

/// IEC 61400-12-1's formula, as Demurtas, Pedersen and Wagner (2017, Eq. 4) give it but for a slip in its
/// exponent.
[[nodiscard]] double air_density(double temperature, double pressure, double humidity);

/// The power of the wind through the rotor, in kW.
[[nodiscard]] inline double wind_power(const TestTurbine& turbine, double density, double speed) {
    return density / 2 * pi / 4 * square(turbine.rotor_diameter) * speed * speed * speed / 1000;
}

inline constexpr double standard_density = 1.225;

}  // namespace spinwind::measure
