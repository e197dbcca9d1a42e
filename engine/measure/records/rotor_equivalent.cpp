#include "engine/measure/records/rotor_equivalent.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/measure/records/row_loops.hpp"

namespace spinwind::measure {
namespace {

/// A signal at several rising heights.
struct Profile {
    std::vector<double> heights;
    std::vector<const Series*> values;

    /// The places of the measured heights on either side of one. Both are the same at a measured height, and
    /// beyond the outermost.
    [[nodiscard]] std::pair<std::size_t, std::size_t> around(double height) const {
        const auto next =
            static_cast<std::size_t>(std::ranges::lower_bound(heights, height) - heights.begin());
        if (next == heights.size()) return {next - 1, next - 1};
        return {next == 0 || heights[next] == height ? next : next - 1, next};
    }

    /// Linear, the short way round.
    [[nodiscard]] double direction_at(double height, std::size_t row) const {
        const auto [below, above] = around(height);
        const double low = (*values[below])[row];
        if (below == above) return low;
        return low + std::remainder((*values[above])[row] - low, 360) * (height - heights[below]) /
                         (heights[above] - heights[below]);
    }

    /// By the power law.
    [[nodiscard]] double speed_at(double height, std::size_t row) const {
        const auto [below, above] = around(height);
        const double low = (*values[below])[row];
        if (below == above) return low;
        return low * std::pow((*values[above])[row] / low,
                              std::log(height / heights[below]) / std::log(heights[above] / heights[below]));
    }
};

Profile profile_within(Limits reach, const std::map<double, std::string>& signals, const Records& records) {
    Profile profile;
    for (const auto& [height, signal] : signals) {
        if (!is_within(reach, height)) continue;
        profile.heights.push_back(height);
        profile.values.push_back(records.find(signal));
    }
    return profile;
}

}  // namespace

std::vector<double> disc_shares(const std::vector<double>& heights, double hub_height, double radius) {
    const auto share_below = [&](std::size_t slice) {
        if (slice == 0 || slice == heights.size()) return slice == 0 ? -0.5 : 0.5;
        const double x = ((heights[slice - 1] + heights[slice]) / 2 - hub_height) / radius;
        return (x * std::sqrt(1 - x * x) + std::asin(x)) / pi;
    };
    return gather(indices(heights.size()),
                  [&](std::size_t slice) { return share_below(slice + 1) - share_below(slice); });
}

void derive_rotor_equivalent(const Campaign& campaign, Records& records, Notes& notes) {
    const double hub = campaign.turbine.hub_height;
    const double radius = campaign.turbine.rotor_diameter / 2;
    const Profile speeds = profile_within({hub - radius, hub + radius}, campaign.shear_signals, records);
    const Profile directions = profile_within(any_value, campaign.veer_signals, records);
    const auto shares = disc_shares(speeds.heights, hub, radius);
    const Series& reference = *records.find("reference_speed");
    const auto equivalent_speeds = [&](bool with_veer) {
        return series_of(reference.size(), [&](std::size_t row) {
            const double hub_direction = with_veer ? directions.direction_at(hub, row) : 0;
            double cubes = 0;
            for (std::size_t i = 0; i < shares.size(); ++i) {
                double speed = (*speeds.values[i])[row];
                if (with_veer)
                    speed *=
                        std::cos(radians(directions.direction_at(speeds.heights[i], row) - hub_direction));
                cubes += shares[i] * speed * speed * speed;
            }
            const double equivalent = reference[row] * std::cbrt(cubes) / speeds.speed_at(hub, row);
            return is_within(possible_speed, equivalent) ? equivalent : no_value;
        });
    };
    const bool has_veer = !directions.heights.empty();
    records.signals[rotor_equivalent_signal] = equivalent_speeds(has_veer);
    if (has_veer) records.signals[without_veer_signal] = equivalent_speeds(false);
    notes.corrections.push_back(fmt::format(
        "The reference curve is binned on the rotor-equivalent wind speed, from the speeds at {} m, {}.",
        joined_numbers(speeds.heights, ", "),
        has_veer ? fmt::format("with the veer from the directions at {} m",
                               joined_numbers(directions.heights, ", "))
                 : "without veer"));
    notes.left_out.emplace_back(
        "The uncertainty of the wind profile in the rotor-equivalent wind speed is not included, unless a "
        "term of your own covers it.");
}

}  // namespace spinwind::measure
