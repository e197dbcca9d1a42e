#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/measure/campaign/campaign.hpp"

namespace spinwind::measure {

/// The budgets that a term is part of. docs/power-curve.md gives the chain.
namespace part_of {
inline constexpr unsigned mast = 1, lidar = 2;
inline constexpr unsigned spinner = 4;  ///< On any turbine.
inline constexpr unsigned unsimulated_second =
    8;  ///< The spinner anemometer of a second turbine, with no simulation.
inline constexpr unsigned later_campaign = 16;  ///< On the turbine that measured a stored transfer function.
inline constexpr unsigned measured_function = 32, stored_function = 64;
inline constexpr unsigned power = 128;
inline constexpr unsigned nacelle = 256;
}  // namespace part_of

/// One bin, as far as the sizes of terms depend on it.
struct TermPoint {
    const Campaign& campaign;
    double speed;
    double standard_error = 0;       ///< Of that speed, from the bin's scatter.
    double lidar_height = no_value;  ///< As measured.
    double u_uhor = 0, u_operational = no_value;

    double power = 0;
    double power_by_wind = 0;        ///< The wind speed's uncertainty times the curve's slope.
    double power_by_density = 0;     ///< How much the power moves with the density's logarithm.
    bool is_spinners_curve = false;  ///< Or the nacelle anemometer's, which has the same terms of the method.

    [[nodiscard]] double input(const std::string& key) const { return campaign.uncertainty.input(key); }
    [[nodiscard]] double share(const std::string& key) const { return campaign.uncertainty.share(key); }
};

/// A number under `uncertainty` that a term rests on.
struct TermInput {
    std::string key;
    Limits limits;
    KeyDefault absent;
    std::string help;
    bool (*bears_on)(const Campaign&);  ///< Only then is it listed among the inputs.
    int rank_in_list = 9;
    KeyDefault (*default_for)(const Campaign&) = nullptr;  ///< If that depends on other keys.
};

/// What a term is an error of. Two curves that have this in common share the error.
enum class ErrorOwner { turbine, mast, function, season, nothing };

/// One source of uncertainty. Its keys, its place in the budgets, and its columns and lines in files and
/// reports all follow from this row.
struct Term {
    std::string name, label, distribution;
    unsigned parts = 0;
    std::vector<TermInput> inputs{};

    /// In m/s, or in kW as a part of the power.  Empty for a term that is the result of a fit or
    /// of another budget.
    std::function<double(const TermPoint&)> size{};

    /// Its input in words. Empty for a term that comes from the simulation.
    std::function<std::string(const UncertaintySettings&)> input_text{};

    /// A new term must be optional, so that existing campaigns keep their results.
    enum class Use { always, if_given, if_given_or_generic, with_nacelle_speed } use = Use::always;

    ErrorOwner owner = ErrorOwner::turbine;  ///< The terms of a mast or lidar need not state it.
};

/// In the order of the columns in the results.
[[nodiscard]] const std::vector<Term>& term_table();

/// Those of all terms, each once, in the order of inputs.csv.
[[nodiscard]] std::vector<TermInput> term_inputs();

/// Whether a user's term of this name could be taken for another column.
[[nodiscard]] bool is_reserved_term_name(std::string_view name, bool has_nacelle_speed = false);

}  // namespace spinwind::measure
