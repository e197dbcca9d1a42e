#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/measure/campaign/filter.hpp"
#include "engine/measure/campaign/wind_distribution.hpp"

/// A campaign file, checked. docs/campaign.md describes every key.
namespace spinwind::measure {

struct TestTurbine {
    double rated_power = no_value;  ///< In kW, as all power here.
    double rotor_diameter = no_value, hub_height = no_value, cut_in = 0, cut_out = 0;
    bool pitch_control = true;
    std::string name{}, manufacturer{}, model{};  ///< Empty if the campaign gives none.
    double blades = no_value;
};

/// What a spinner anemometer's box was set to. NaN where that is not known.
struct BoxConstants {
    double k1 = no_value, k_alpha = no_value, tilt_deg = no_value;
};

struct DisturbedSector {
    std::string cause;
    Sector sector;
};

struct Site {
    std::vector<DisturbedSector> disturbed;
    double mast_bearing = no_value;
    std::vector<std::pair<Sector, double>> calibration;  ///< Factors on the reference speed.
};

/// A line from a wind tunnel, averaged over the three sensors.
struct TunnelLine {
    double slope = 1, offset = 0;
};

struct ValidityCheck {
    std::string item;
    std::optional<bool> same;
    std::string evidence;
};

struct TransferSettings {
    std::optional<Columns> file;  ///< Or else the campaign measures the function.
    bool serves_fleet = false;    ///< The file does, and all turbines but one are second turbines.
    bool is_none = false;         ///< The spinner's speed is the free wind speed.
    bool second_turbine = false, fit_induction = false, bin_on_spinner = false;
    double bin_width = 0, f1_above = 0, f1 = no_value;
    std::size_t min_records = 0;
    TunnelLine reference_tunnel, second_tunnel;
    std::vector<ValidityCheck> validity;

    /// No function from this turbine absorbs the errors of the sensors' mounting.
    [[nodiscard]] bool counts_mounting() const { return second_turbine || is_none || serves_fleet; }
};

struct CurveSettings {
    double bin_width = 0;
    std::size_t min_records = 0;
    double reference_density = no_value;  ///< NaN for the site's mean.
    double humidity = 0, complete_share = 0;
    /// Rayleigh distributions with rising means, and then the site's Weibull distribution if it is given.
    std::vector<WindDistribution> winds;
    double reference_intensity = no_value;  ///< NaN if turbulence is not normalised.
    bool is_rotor_equivalent = false;
    double block_days = 0;
};

/// The length of the blocks of days that are taken as independent, as weather lasts for about that long.
inline constexpr double usual_block_days = 3;
inline constexpr Limits block_days_limits{0.005, 366};

struct WarrantySettings {
    Columns file;
    std::string mode;  ///< Empty for the file's default.
};

/// Shares are fractions.
struct CheckLimits {
    double of_bin_power = 0, of_rated_power = 0, of_aep = 0, repeat_factor = 0;
    double bin_minutes = 0, hours = 0;
    double direction = 0, control = 0;
    Limits stability_speeds{};
};

/// One input of the uncertainty, as the campaign gives it or as it is assumed.
struct StatedInput {
    std::string key, value;
    bool assumed = false;
    std::string basis;  ///< Of the default.
};

/// One of the user's own terms of the uncertainty.
struct ExtraTerm {
    enum class Of { reference_speed, spinner_speed, power };

    std::string name, distribution;
    Of of = Of::reference_speed;
    bool is_percent = false;  ///< Or else `size` is in m/s or kW.
    double size = 0;
    std::optional<Columns> table{};  ///< Of sizes by wind speed, in place of those two.
};

struct UncertaintySettings {
    std::optional<std::filesystem::path> simulation;
    std::shared_ptr<const Dataset> simulation_in_memory;  ///< Then the path is only its name.
    std::map<std::string, double, std::less<>>
        inputs;  ///< Of the terms, by their keys and in their keys' units.
    std::vector<ExtraTerm> extra;

    [[nodiscard]] double input(const std::string& key) const { return inputs.at(key); }

    /// A percentage, as a fraction.
    [[nodiscard]] double share(const std::string& key) const { return input(key) / 100; }
};

struct Description {
    std::string key, label, text;
};

struct Campaign {
    std::string name;
    bool simulated = false, lidar = false;
    std::optional<Duration> averaging;
    TestTurbine turbine;
    BoxConstants spinner;
    std::vector<DataSource> sources;
    std::map<double, std::string> shear_signals, veer_signals;  ///< By height.
    bool has_nacelle_speed = false;
    bool may_be_fleet = true;  ///< Otherwise `turbine` is a column like any other that a filter names.
    std::vector<Filter> turbine_filters;  ///< On the names of a fleet's turbines.
    std::vector<Filter> filters;
    Site site;
    TransferSettings transfer;
    CurveSettings curve;
    std::optional<WarrantySettings> warranty;
    CheckLimits limits;
    UncertaintySettings uncertainty;
    std::vector<StatedInput> inputs;
    std::optional<std::filesystem::path> base_scenario;
    double class_s_coverage = 1;
    std::vector<Description> descriptions;

    /// Whether a source has a column for it.
    [[nodiscard]] bool reads(std::string_view signal) const { return source_of(signal) != nullptr; }
    /// Null if none has.
    [[nodiscard]] const DataSource* source_of(std::string_view signal) const;

    [[nodiscard]] bool is_fleet() const {
        return std::ranges::any_of(sources,
                                   [](const DataSource& source) { return !source.turbine_column.empty(); });
    }
};

[[nodiscard]] const KeyTable& campaign_keys();

/// Checks and resolves the settings, without opening the files that they name. Throws InputError.
[[nodiscard]] Campaign parse_campaign(Settings& settings, Monitor& monitor, bool may_be_fleet = true);

}  // namespace spinwind::measure
