#include "engine/measure/budget/wind_uncertainty.hpp"

#include <fmt/format.h>

#include <numbers>

#include "engine/core/angle.hpp"
#include "engine/io/files/file_bytes.hpp"
#include "engine/io/hdf5/hdf5.hpp"
#include "engine/measure/transfer/transfer_origin.hpp"
#include "engine/run/result_tables.hpp"
#include "engine/simulate/reduce/stored_budget.hpp"
#include "engine/simulate/scenario/classes.hpp"
#include "engine/spinner/analytic_budget.hpp"

namespace spinwind::measure {
namespace {

using std::numbers::sqrt3;

/// The keys that a term rests on, by their start.
constexpr std::array<std::pair<const char*, const char*>, 18> term_keys{
    {{"cup_calibration", "mast.calibration"},
     {"cup_tunnels", "tunnels"},
     {"cup_class", "mast.class"},
     {"terrain", "terrain"},
     {"lidar_height", "lidar.height"},
     {"lidar_tilt", "lidar.t"},
     {"lidar_tilt", "lidar.range"},
     {"lidar_tilt", "lidar.beam"},
     {"lidar_tilt", "lidar.opening"},
     {"lidar_calibration", "lidar.calibration"},
     {"tunnels", "tunnels"},
     {"mounting", "mounting"},
     {"season", "season"},
     {"power", "power"},
     {"power", "rated_power"},
     {"temperature", "temperature"},
     {"pressure", "pressure"},
     {"method", "method"}}};

/// A transfer function takes the place of k1 on every turbine (Pedersen and Gómez Arranz 2018,
/// section 7.1.6).
bool is_replaced(const std::string& term) {
    return term == "k1";
}

/// Held below the simulated speeds, and in proportion to the speed above them.
double extended(const Curve& simulated, double speed) {
    return simulated(speed) * std::max(1.0, speed / simulated.x.back());
}

/// A transfer function absorbs these on the turbine that it was measured on.
bool is_absorbed(const std::string& term) {
    constexpr std::array absorbed{"longitudinal",  "direction", "path_angle", "lateral",
                                  "accelerometer", "geometry",  "induction"};
    return std::ranges::count(absorbed, term) > 0;
}

}  // namespace

double combined(const Components& components) {
    double variance = 0;
    for (const auto& [name, value] : components) variance += square(value);
    return std::sqrt(variance);
}

WindUncertainty::WindUncertainty(const Campaign& campaign, Notes& notes)
    : campaign_(&campaign), constants_(campaign.spinner) {
    if (campaign.uncertainty.simulation) read_simulation(notes);
}

void WindUncertainty::take_terms(const Dataset& results) {
    operational_ = {results.numbers("wind_speed"), results.numbers("budget_operational")};
    on_second_ = {operational_.x, std::vector<double>(operational_.x.size())};
    on_reference_ = on_second_;
    for (const auto& term : stored_budget(results, "budget")) {
        if (is_replaced(term.name)) continue;
        for (std::size_t i = 0; i < on_second_.y.size(); ++i) {
            on_second_.y[i] = std::hypot(on_second_.y[i], term.contributions.at(i));
            if (!is_absorbed(term.name))
                on_reference_.y[i] = std::hypot(on_reference_.y[i], term.contributions.at(i));
        }
    }
}

void WindUncertainty::take_constants(const Dataset& results, const std::string& file, Notes& notes) {
    const auto [k1, k_alpha, tilt] = stored_scenario(results).instrument.constants;
    if (const auto found = constant_differences({k1, k_alpha, degrees(tilt)}, constants_); !found.empty())
        notes.warning(
            fmt::format("{}: the simulation has other constants than the campaign: {}. The campaign's are "
                        "used. Check that the simulation is of this spinner anemometer.",
                        file, found));
    if (std::isnan(constants_.k1)) constants_.k1 = k1;
    if (std::isnan(constants_.k_alpha)) constants_.k_alpha = k_alpha;
    if (std::isnan(constants_.tilt_deg)) constants_.tilt_deg = degrees(tilt);
}

void WindUncertainty::read_simulation(Notes& notes) {
    const auto file = result_file_at(*campaign_->uncertainty.simulation);
    const Dataset results = Hdf5Reader(file, "simulation").dataset();
    notes.files.push_back({std::filesystem::absolute(file).lexically_normal().string(),
                           sha256(SharedBytes(file, SIZE_MAX).view)});
    using_stored(file, [&] {
        scenario_ = stated_scenario(results.attribute_text("scenario"), results.attribute_text("assumed"));
        take_terms(results);
        take_constants(results, file.string(), notes);
        const bool partial = std::ranges::count(results.numbers("class_partial"), 1) > 0;
        const auto& classes = results.texts("class");
        const auto name = results.attribute_text("budget_class");
        origin_ =
            fmt::format("simulation \"{}\", class {:.3f} {}{}", results.attribute_text("name"),
                        results.numbers("class_index").at(std::ranges::find(classes, name) - classes.begin()),
                        name, partial ? " (partial)" : "");
        if (partial)
            notes.warning(file.string() + ": the class index is partial, so u_Uhor may be too small.");
        for (const auto& warning :
             results.has("warning") ? results.texts("warning") : std::vector<std::string>{})
            notes.warning(fmt::format("{}: this simulation gave a warning: {}", file.string(), warning));
        if (const auto assumed = results.attribute_text("assumed"); !assumed.empty())
            origin_ += ", with assumed inputs";
    });
}

Components WindUncertainty::of_reference(const ReferenceBin& bin) const {
    const auto& u = campaign_->uncertainty;
    const double speed = bin.speed.mean;
    if (!campaign_->lidar) {
        return {{"cup_calibration", u.cup_calibration},
                {"cup_tunnels", u.between_tunnels * speed},
                {"cup_class", u.cup_class * unit_envelope(speed) / sqrt3},
                {"terrain", u.terrain * speed}};
    }
    const double hub = campaign_->turbine.hub_height;
    const double height = bin.lidar_height.count > 0 ? bin.lidar_height.mean : u.lidar_height;
    return {{"lidar_statistical", bin.speed.count > 1 ? bin.speed.standard_error() : 0},
            {"terrain", u.terrain * speed},
            {"lidar_height", speed * std::abs(1 - std::pow(hub / height, u.height_shear)) / sqrt3},
            {"lidar_tilt",
             speed * (std::pow(1 + u.lidar_range * std::tan(u.lidar_tilt) / hub, u.tilt_shear) - 1)},
            {"lidar_calibration", u.lidar_calibration * speed}};
}

Components WindUncertainty::of_spinner(double speed, bool second_turbine) const {
    const auto& u = campaign_->uncertainty;
    const Curve& simulated = second_turbine ? on_second_ : on_reference_;
    const double u_uhor =
        u.simulation ? extended(simulated, speed) : std::max(0.0, fitted_uncertainty(speed));
    Components components{{"uhor", u_uhor}, {"tunnels", u.between_tunnels * speed}};
    if (second_turbine && !u.simulation) components.emplace_back("mounting", u.mounting * speed);
    return components;
}

Components WindUncertainty::of_later_campaign(double speed) const {
    if (!campaign_->uncertainty.simulation) return {};
    return {{"operational", extended(operational_, speed)}};
}

std::string WindUncertainty::uhor_source() const {
    return campaign_->uncertainty.simulation ? origin_ : "Demurtas et al. 2017, Eq. 30 (assumed)";
}

bool WindUncertainty::is_extrapolated(double speed) const {
    return !on_second_.x.empty() && (speed < on_second_.x.front() || speed > on_second_.x.back());
}

std::vector<Term> WindUncertainty::terms() const {
    auto all = described_terms();
    for (const auto& [name, key] : term_keys) {
        const auto is_assumed = [start = std::string("uncertainty.") + key](const StatedInput& input) {
            return input.assumed && input.key.starts_with(start);
        };
        auto& input = std::ranges::find(all, name, &Term::name)->input;
        if (std::ranges::any_of(campaign_->inputs, is_assumed) && !input.ends_with(" (assumed)"))
            input += " (assumed)";
    }
    return all;
}

std::vector<Term> WindUncertainty::described_terms() const {
    const auto& u = campaign_->uncertainty;
    const auto of = [](double share, const char* whole) {
        return fmt::format("{:.2g} % of {}", 100 * share, whole);
    };
    constexpr const char* normal = "normal";
    constexpr const char* rectangular = "rectangular";
    return {
        {"cup_calibration", "cup calibration", fmt::format("{:.2g} m/s", u.cup_calibration), normal},
        {"cup_tunnels", "spread between tunnels, cup", of(u.between_tunnels, "U"), rectangular},
        {"cup_class", "cup class", fmt::format("index {:g}", u.cup_class), rectangular},
        {"terrain", "terrain", of(u.terrain, "U"), normal},
        {"lidar_statistical", "scatter of the lidar's speed", "from the bin", normal},
        {"lidar_height", "lidar's measuring height", fmt::format("shear exponent {:g}", u.height_shear),
         rectangular},
        {"lidar_tilt", "lidar's inclinometer", fmt::format("{:.2g}°", degrees(u.lidar_tilt)), normal},
        {"lidar_calibration", "lidar calibration", of(u.lidar_calibration, "U"), normal},
        {"uhor", "spinner anemometer, u_Uhor", uhor_source(), normal},
        {"operational", "operating conditions of this campaign", uhor_source(), rectangular},
        {"tunnels", "spread between tunnels, spinner", of(u.between_tunnels, "U"), rectangular},
        {"mounting", "mounting on a second turbine", of(u.mounting, "U"), rectangular},
        {"stored", "transfer function as measured", "from its file", normal},
        {"season", "season", of(u.season, "U"), normal},
        {"statistical", "scatter of the speed ratio", "from the bin", normal},
        {"fit", "fit of the induction function", "from its residuals", normal},
        {"transfer", "transfer function", "its own budget", normal},
        {"a", "scatter of the power, category A", "from the bin", normal},
        {"power", "power measurement", of(u.of_power, "P") + ", " + of(u.of_rated_power, "rated"),
         rectangular},
        {"wind", "wind speed", "its own budget", normal},
        {"temperature", "air temperature", fmt::format("{:.2g} K", u.temperature), rectangular},
        {"pressure", "air pressure", of(u.pressure, "B"), rectangular},
        {"method", "method", of(u.method, "P"), normal},
    };
}

}  // namespace spinwind::measure
