#include "engine/measure/campaign/campaign_terms.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>

#include "engine/core/angle.hpp"
#include "engine/core/words.hpp"
#include "engine/spinner/class_envelope.hpp"

namespace spinwind::measure {
namespace {

using keys::assumed;
using std::numbers::sqrt3;
using At = const TermPoint&;
using Given = const UncertaintySettings&;

constexpr Limits percent{0, 100};

bool has_reference(const Campaign& campaign) {
    return campaign.reads("reference_speed");
}

bool has_mast(const Campaign& campaign) {
    return has_reference(campaign) && !campaign.lidar;
}

bool has_lidar(const Campaign& campaign) {
    return has_reference(campaign) && campaign.lidar;
}

bool has_free_wind(const Campaign& campaign) {
    return (has_reference(campaign) && !campaign.transfer.is_none) || campaign.transfer.file;
}

bool has_nacelle_anemometer(const Campaign& campaign) {
    return campaign.has_nacelle_speed;
}

bool has_power(const Campaign& campaign) {
    return campaign.reads("power");
}

bool has_air(const Campaign& campaign) {
    return has_power(campaign) && (campaign.reads("density") || campaign.reads("pressure"));
}

bool has_spinner_power(const Campaign& campaign) {
    return has_power(campaign) && campaign.reads("spinner_speed");
}

std::string percent_text(double share, const char* whole) {
    return fmt::format("{:.2g} % of {}", 100 * share, whole);
}

auto fixed_text(const char* text) {
    return [text](Given /*given*/) { return std::string(text); };
}

Term share_of_speed(std::string name, std::string label, std::string distribution, unsigned parts,
                    const TermInput& input, double divisor = 1) {
    return {
        std::move(name),
        std::move(label),
        std::move(distribution),
        parts,
        {input},
        [key = input.key, divisor](At at) { return at.share(key) / divisor * at.speed; },
        [key = input.key, divisor](Given given) { return percent_text(given.share(key) / divisor, "U"); }};
}

/// The reference curve has these terms too, but as zeros.
Term share_of_spinner_power(std::string name, std::string label, const TermInput& input, Term::Use use) {
    return {
        std::move(name),
        std::move(label),
        "normal",
        part_of::power,
        {input},
        [key = input.key](At at) { return at.is_spinners_curve ? at.share(key) * std::abs(at.power) : 0; },
        [key = input.key, whole = use == Term::Use::always ? "P" : "P on the spinner's curve"](Given given) {
            return percent_text(given.share(key), whole);
        },
        use,
        ErrorOwner::nothing};
}

TermInput tunnels_input() {
    return {"tunnels_percent",
            percent,
            assumed("1", "a limit, divided by √3; Demurtas, Pedersen and Wagner 2017, Eq. 33"),
            "The limit of the spread between wind tunnels.",
            [](const Campaign& campaign) { return has_free_wind(campaign) || campaign.has_nacelle_speed; },
            4};
}

/// Demurtas, Pedersen and Wagner 2017, Eq. 35.
void add_mast_terms(std::vector<Term>& table) {
    constexpr const char* from_certificate = "spinwind's own; take it from the certificate";
    table.push_back(
        {"cup_calibration",
         "cup calibration",
         "normal",
         part_of::mast,
         {{"mast.calibration_m_s",
           {0, 2},
           assumed("0.05", from_certificate),
           "The standard uncertainty of the cup anemometer's calibration.",
           has_mast,
           0}},
         [](At at) { return at.input("mast.calibration_m_s"); },
         [](Given given) { return fmt::format("{:.2g} m/s", given.input("mast.calibration_m_s")); }});
    table.push_back(share_of_speed("cup_tunnels", "spread between tunnels, cup", "rectangular", part_of::mast,
                                   tunnels_input(), sqrt3));
    table.push_back({"cup_class",
                     "cup class",
                     "rectangular",
                     part_of::mast,
                     {{"mast.class_index",
                       {0, 30},
                       assumed("1", from_certificate),
                       "The cup's class index.",
                       has_mast,
                       0}},
                     [](At at) { return at.input("mast.class_index") * unit_envelope(at.speed) / sqrt3; },
                     [](Given given) { return fmt::format("index {:g}", given.input("mast.class_index")); }});
    table.push_back(share_of_speed(
        "terrain", "terrain", "normal", part_of::mast | part_of::lidar,
        {"terrain_percent", percent,
         assumed("2", "the value for an uncalibrated site in Demurtas, Pedersen and Wagner 2017, Eq. 35"),
         "The standard uncertainty from the terrain between the reference and the turbine.", has_reference,
         3}));
}

/// The terms of a mast's cup, and by default their values, so that no guess decides between the anemometers.
void add_nacelle_terms(std::vector<Term>& table) {
    constexpr const char* like_mast = "spinwind's own, as for a mast; take it from the certificate";
    const std::size_t first = table.size();
    table.push_back(
        {"nacelle_calibration",
         "calibration of the nacelle anemometer",
         "normal",
         part_of::nacelle,
         {{"nacelle.calibration_m_s",
           {0, 2},
           assumed("0.05", like_mast),
           "The standard uncertainty of the nacelle anemometer's calibration.",
           has_nacelle_anemometer}},
         [](At at) { return at.input("nacelle.calibration_m_s"); },
         [](Given given) { return fmt::format("{:.2g} m/s", given.input("nacelle.calibration_m_s")); }});
    table.push_back(share_of_speed("nacelle_tunnels", "spread between tunnels, nacelle anemometer",
                                   "rectangular", part_of::nacelle, tunnels_input(), sqrt3));
    table.push_back(
        {"nacelle_class",
         "class of the nacelle anemometer",
         "rectangular",
         part_of::nacelle,
         {{"nacelle.class_index",
           {0, 30},
           assumed("1", like_mast),
           "The nacelle anemometer's class index.",
           has_nacelle_anemometer}},
         [](At at) { return at.input("nacelle.class_index") * unit_envelope(at.speed) / sqrt3; },
         [](Given given) { return fmt::format("index {:g}", given.input("nacelle.class_index")); }});
    for (Term& term : std::span(table).subspan(first)) term.use = Term::Use::with_nacelle_speed;
}

/// Shin and Ko 2019, Eq. 6.
double inclinometer_uncertainty(Given given) {
    const double opening = radians(given.input("lidar.opening_angle_deg"));
    const double of_beams = std::numbers::sqrt2 * given.input("lidar.beam_error_m") /
                            (2 * given.input("lidar.target_distance_m") * std::cos(opening / 2));
    return std::hypot(of_beams, radians(given.input("lidar.theodolite_deg")));
}

/// Shin and Ko 2019, Eq. 4–8.
void add_lidar_terms(std::vector<Term>& table) {
    constexpr const char* their_jig = "the calibration of Shin and Ko 2019, Eq. 6";
    table.push_back({"lidar_statistical",
                     "scatter of the lidar's speed",
                     "normal",
                     part_of::lidar,
                     {},
                     [](At at) { return at.standard_error; },
                     fixed_text("from the bin")});
    table.push_back(
        {"lidar_height",
         "lidar's measuring height",
         "rectangular",
         part_of::lidar,
         {{"lidar.height_m",
           {1, 600},
           KeyDefault{},
           "The height at which the lidar measures. By default it is 1.025 times the hub height.",
           [](const Campaign& campaign) { return has_lidar(campaign) && !campaign.reads("lidar_height"); },
           2,
           [](const Campaign& campaign) {
               return assumed(fmt::format("{}", 1.025 * campaign.turbine.hub_height),
                              "the limit of 2.5 % of hub height in Shin and Ko 2019");
           }},
          {"lidar.height_shear",
           {0, 2},
           assumed("0.5", "Shin and Ko 2019, Eq. 5"),
           "The shear exponent that converts an error of the measuring height to an error of wind speed.",
           has_lidar,
           2}},
         [](At at) {
             const double height = std::isnan(at.lidar_height) ? at.input("lidar.height_m") : at.lidar_height;
             return at.speed *
                    std::abs(1 - std::pow(at.campaign.turbine.hub_height / height,
                                          at.input("lidar.height_shear"))) /
                    sqrt3;
         },
         [](Given given) { return fmt::format("shear exponent {:g}", given.input("lidar.height_shear")); }});
    table.push_back(
        {"lidar_tilt",
         "lidar's inclinometer",
         "normal",
         part_of::lidar,
         {{"lidar.range_m",
           {1, 5000},
           KeyDefault{},
           "The distance at which the lidar measures. By default it is 2.5 rotor diameters.",
           has_lidar,
           2,
           [](const Campaign& campaign) {
               return assumed(fmt::format("{}", 2.5 * campaign.turbine.rotor_diameter),
                              "2.5 rotor diameters; Shin and Ko 2019, Eq. 7");
           }},
          {"lidar.beam_error_m",
           {0, 1},
           assumed("0.021", their_jig),
           "The standard uncertainty of a beam's position in the inclinometer's calibration.",
           has_lidar,
           2},
          {"lidar.target_distance_m",
           {1, 1000},
           assumed("29.85", their_jig),
           "The distance to the target in the inclinometer's calibration.",
           has_lidar,
           2},
          {"lidar.opening_angle_deg",
           {0, 120},
           assumed("30.06", their_jig),
           "The angle between the beams.",
           has_lidar,
           2},
          {"lidar.theodolite_deg",
           {0, 10},
           assumed("0.03", their_jig),
           "The standard uncertainty of the theodolite in the inclinometer's calibration.",
           has_lidar,
           2},
          {"lidar.tilt_shear",
           {0, 2},
           assumed("0.2", "Shin and Ko 2019, Eq. 8"),
           "The shear exponent that converts an error of the lidar's tilt to an error of wind speed.",
           has_lidar,
           2}},
         [](At at) {
             const double rise =
                 at.input("lidar.range_m") * std::tan(inclinometer_uncertainty(at.campaign.uncertainty));
             return at.speed *
                    (std::pow(1 + rise / at.campaign.turbine.hub_height, at.input("lidar.tilt_shear")) - 1);
         },
         [](Given given) { return fmt::format("{:.2g}°", degrees(inclinometer_uncertainty(given))); }});
    table.push_back(
        share_of_speed("lidar_calibration", "lidar calibration", "normal", part_of::lidar,
                       {"lidar.calibration_percent", percent,
                        assumed("0", "Shin and Ko 2019 have no such term; take it from the certificate"),
                        "The standard uncertainty of the lidar's calibration.", has_lidar, 1}));
}

/// Demurtas, Pedersen and Wagner 2017, Eq. 33, 34 and 36.
void add_spinner_terms(std::vector<Term>& table) {
    table.push_back({"uhor", "spinner anemometer, u_Uhor", "normal", part_of::spinner, {}, [](At at) {
                         return at.u_uhor;
                     }});
    table.push_back({"operational",
                     "operating conditions of this campaign",
                     "rectangular",
                     part_of::later_campaign,
                     {},
                     [](At at) { return at.u_operational; }});
    table.push_back(share_of_speed("tunnels", "spread between tunnels, spinner", "rectangular",
                                   part_of::spinner, tunnels_input(), sqrt3));
    table.push_back(
        share_of_speed("mounting", "mounting on a second turbine", "rectangular", part_of::unsimulated_second,
                       {"mounting_percent", percent,
                        assumed("1.2", "sensors within ±2 cm; Demurtas, Pedersen and Wagner 2017, Table 3"),
                        "The standard uncertainty of the sensors' mounting on a second turbine. It is used "
                        "only if there is no simulation.",
                        [](const Campaign& campaign) {
                            return campaign.transfer.counts_mounting() && !campaign.uncertainty.simulation;
                        },
                        6}));
    table.push_back(
        {"stored", "transfer function as measured", "normal", 0, {}, {}, fixed_text("from its file")});
    table.back().owner = ErrorOwner::function;
    table.push_back(share_of_speed(
        "season", "season", "normal", part_of::measured_function | part_of::stored_function,
        {"season_percent", percent, KeyDefault{},
         "The standard uncertainty of the transfer function in another season. By default it is 2 for a "
         "stored function, and otherwise 0.",
         [](const Campaign& campaign) { return has_free_wind(campaign) && campaign.reads("spinner_speed"); },
         5,
         [](const Campaign& campaign) {
             return campaign.transfer.file
                        ? assumed("2", "Demurtas, Pedersen and Wagner 2017, Eq. 36")
                        : assumed(
                              "0",
                              "the campaign measured the function; Pedersen and Gómez Arranz 2018, Eq. 56");
         }}));
    table.back().owner = ErrorOwner::season;
    table.push_back({"statistical",
                     "scatter of the speed ratio",
                     "normal",
                     part_of::measured_function,
                     {},
                     [](At at) { return at.standard_error; },
                     fixed_text("from the bin")});
    table.back().owner = ErrorOwner::function;
    table.push_back(
        {"fit", "fit of the induction function", "normal", 0, {}, {}, fixed_text("from its residuals")});
    table.back().owner = ErrorOwner::function;
    table.push_back({"transfer", "transfer function", "normal", 0, {}, {}, fixed_text("its own budget")});
}

/// Shin and Ko 2019, Eq. 11.
void add_power_terms(std::vector<Term>& table) {
    constexpr double usual_temperature = 288.15;
    table.push_back(
        {"a", "scatter of the power, category A", "normal", 0, {}, {}, fixed_text("from the bin")});
    table.push_back(
        {"power",
         "power measurement",
         "rectangular",
         part_of::power,
         {{"power_percent", percent,
           assumed("0.29", "a class 0.5 current transformer, as in Shin and Ko 2019, over √3"),
           "The standard uncertainty of the power measurement, in per cent of the power.", has_power},
          {"rated_power_percent", percent,
           assumed("0.29", "a class 0.5 power transducer, as in Shin and Ko 2019, over √3"),
           "The standard uncertainty of the power measurement, in per cent of rated power.", has_power}},
         [](At at) {
             return std::hypot(at.share("power_percent") * at.power,
                               at.share("rated_power_percent") * at.campaign.turbine.rated_power);
         },
         [](Given given) {
             return percent_text(given.share("power_percent"), "P") + ", " +
                    percent_text(given.share("rated_power_percent"), "rated");
         }});
    table.push_back({"wind",
                     "wind speed",
                     "normal",
                     part_of::power,
                     {},
                     [](At at) { return at.power_by_wind; },
                     fixed_text("its own budget")});
    table.push_back(
        {"temperature",
         "air temperature",
         "rectangular",
         part_of::power,
         {{"temperature_k",
           {0, 20},
           assumed("0.17", "0.3 K in Shin and Ko 2019, Table 5, over √3"),
           "The standard uncertainty of the air temperature.",
           has_air}},
         [](At at) { return at.power_by_density * at.input("temperature_k") / usual_temperature; },
         [](Given given) { return fmt::format("{:.2g} K", given.input("temperature_k")); }});
    table.back().owner = ErrorOwner::mast;
    table.push_back(
        {"pressure",
         "air pressure",
         "rectangular",
         part_of::power,
         {{"pressure_percent", percent, assumed("0.058", "0.1 % in Shin and Ko 2019, Table 5, over √3"),
           "The standard uncertainty of the air pressure.", has_air}},
         [](At at) { return at.power_by_density * at.share("pressure_percent"); },
         [](Given given) { return percent_text(given.share("pressure_percent"), "B"); }});
    table.back().owner = ErrorOwner::mast;
    table.push_back(share_of_spinner_power(
        "method", "method",
        {"method_percent", percent, assumed("0", "Shin and Ko 2019 name the term but give no value"),
         "The standard uncertainty of the method, in per cent of the power on the spinner curve.",
         has_spinner_power},
        Term::Use::always));
}

/// Pedersen and Gómez Arranz 2018, section 7.4.5.
void add_generic_curve_terms(std::vector<Term>& table) {
    constexpr const char* source = "Pedersen and Gómez Arranz 2018, section 7.4.5";
    table.push_back(share_of_spinner_power(
        "power_season", "seasonal variation of the power curve, uM5",
        {"power_season_percent", percent,
         assumed("0", "Pedersen and Gómez Arranz 2018, section 7.4.5, name the term but give no value"),
         "The standard uncertainty uM5 of a generic curve, from seasonal variation, in per cent of the "
         "power.",
         has_spinner_power},
        Term::Use::if_given_or_generic));
    table.push_back(share_of_spinner_power("rotor_inflow", "variation of the rotor's inflow, uM6",
                                           {"rotor_inflow_percent", percent, assumed("2", source),
                                            "The standard uncertainty uM6 of a generic curve, from variation "
                                            "of the rotor's inflow, in per cent of the power.",
                                            has_spinner_power},
                                           Term::Use::if_given_or_generic));
    table.push_back(share_of_spinner_power(
        "turbulence", "turbulence in averaging and binning, uM7",
        {"turbulence_percent", percent, assumed("1", source),
         "The standard uncertainty uM7 of a generic curve, from turbulence, in per cent of the power.",
         has_spinner_power},
        Term::Use::if_given_or_generic));
}

}  // namespace

const std::vector<Term>& term_table() {
    static const std::vector<Term> all = [] {
        std::vector<Term> table;
        for (const auto add : {add_mast_terms, add_lidar_terms, add_spinner_terms, add_power_terms,
                               add_generic_curve_terms, add_nacelle_terms})
            add(table);
        return table;
    }();
    return all;
}

std::vector<TermInput> term_inputs() {
    std::vector<TermInput> inputs;
    for (const Term& term : term_table()) {
        for (const TermInput& input : term.inputs) {
            if (std::ranges::count(inputs, input.key, &TermInput::key) > 0) continue;
            inputs.insert(std::ranges::upper_bound(inputs, input.rank_in_list, {}, &TermInput::rank_in_list),
                          input);
        }
    }
    return inputs;
}

bool is_reserved_term_name(std::string_view name, bool has_nacelle_speed) {
    const std::string own = lowercase(identifier(name));
    constexpr std::array other_columns{"b", "reference", "spinner", "wind_speed", "uhor_extrapolated"};
    return own.starts_with("stored_") || (has_nacelle_speed && own == "nacelle") ||
           std::ranges::count(other_columns, own) > 0 ||
           std::ranges::any_of(term_table(), [&](const Term& term) {
               return term.name == own && (has_nacelle_speed || term.use != Term::Use::with_nacelle_speed);
           });
}

}  // namespace spinwind::measure
