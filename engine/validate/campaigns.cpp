#include "engine/validate/campaigns.hpp"

#include <algorithm>
#include <cmath>

#include "engine/core/gather.hpp"
#include "engine/core/statistics.hpp"
#include "engine/measure/measure.hpp"

namespace spinwind::validate {
namespace {

constexpr const char* campaign_keys = R"(
simulated: true
turbine: {rated_power_kw: 2000, rotor_diameter_m: 90, cut_out_m_s: 25}
power_curve: {reference_density_kg_m3: 1.225}
aep: {mean_winds_m_s: [4, 5, 6, 7, 8, 9, 10, 11], weibull: {a_m_s: 8.5, k: 2.3}}
uncertainty:
  mast: {calibration_m_s: 0.04, class_index: 1.5}
  tunnels_percent: 1
  terrain_percent: 1
  power_percent: 0.5
  rated_power_percent: 0.2
  temperature_k: 1
  pressure_percent: 0.3
)";

struct Air {
    double temperature, pressure, humidity;  ///< In K and Pa, and as a fraction.

    [[nodiscard]] double density() const {
        const double vapour = humidity * 0.0000205 * std::exp(0.0631846 * temperature);
        return ((pressure - vapour) / 287.05 + vapour / 461.5) / temperature;
    }
};

/// The records are made so that normalising them gives those of `records_of` again.
Dataset measure_normalised(bool has_pitch_control, Context& context) {
    constexpr std::array<Air, 3> airs{{{268.15, 102000, 0.3}, {293.15, 99000, 0.9}, {303.15, 96000, 0.6}}};
    Records records = records_of(cubic_power);
    std::vector<Air> of_records;
    for (std::size_t i = 0; i < records.speeds.size(); ++i) {
        const double ratio = of_records.emplace_back(airs[i % 3]).density() / 1.225;
        if (has_pitch_control) {
            records.speeds[i] /= std::pow(ratio, 1.0 / 3);
        } else {
            records.powers[i] *= ratio;
        }
    }
    return measure_records({{"reference_speed", records.speeds},
                            {"power", records.powers},
                            {"temperature", gather(of_records, &Air::temperature)},
                            {"pressure", gather(of_records, &Air::pressure)},
                            {"humidity", gather(of_records, &Air::humidity)}},
                           has_pitch_control ? "pitch" : "stall", context);
}

}  // namespace

Numbers bin_speeds() {
    return even_steps(3.55, 0.5, 26);
}

double cubic_power(double speed) {
    return std::min(1.6 * speed * speed * speed, 2000.0);
}

Records records_of(double (*power_at)(double speed)) {
    Records records;
    for (const double speed : bin_speeds()) {
        for (const double offset : speed_offsets) records.speeds.push_back(speed + offset);
        for (const double offset : power_offsets) records.powers.push_back(power_at(speed) + offset);
    }
    return records;
}

Dataset measure_records(const std::vector<Columns::InMemory>& columns, const char* control,
                        Context& context) {
    Settings campaign = yaml_settings(campaign_keys);
    campaign.set("turbine.control", control).set_table("data.files", Columns::in_memory("records", columns));
    for (const auto& column : columns) campaign.set("data.columns." + column.name, column.name);
    return measure::measure(std::move(campaign), context.monitor);
}

Dataset measure_in_changing_air(Context& context) {
    return measure_normalised(true, context);
}

Dataset measure_stall_turbine(Context& context) {
    return measure_normalised(false, context);
}

Numbers slopes_below_bins() {
    Numbers slopes;
    double below = 0;
    for (const double speed : bin_speeds()) {
        slopes.push_back((cubic_power(speed) - below) / 0.5);
        below = cubic_power(speed);
    }
    return slopes;
}

double category_a() {
    return power_offsets.back() / std::sqrt(3.0);
}

double category_b(double speed, double slope) {
    const double of_wind = square(0.04) + square(0.01 * speed) / 3 +
                           square(1.5 * (0.05 + 0.005 * speed)) / 3 + square(0.01 * speed);
    const double of_air = square(speed / 3) * (square(1 / 288.15) + square(0.003));
    return std::sqrt(square(0.005 * cubic_power(speed)) + square(0.002 * 2000) +
                     square(slope) * (of_wind + of_air));
}

}  // namespace spinwind::validate
