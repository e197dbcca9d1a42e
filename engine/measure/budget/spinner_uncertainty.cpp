#include "engine/measure/budget/spinner_uncertainty.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/io/files/checksum.hpp"
#include "engine/io/hdf5/hdf5.hpp"
#include "engine/io/hdf5/using_stored.hpp"
#include "engine/measure/transfer/transfer_origin.hpp"
#include "engine/simulate/reduce/stored_simulation.hpp"
#include "engine/simulate/scenario/terms.hpp"
#include "engine/spinner/analytic_budget.hpp"

namespace spinwind::measure {
namespace {

/// Held below the simulated speeds, and in proportion to the speed above them.
double extended(const Curve& simulated, double speed) {
    return simulated(speed) * std::max(1.0, speed / simulated.x.back());
}

}  // namespace

SpinnerUncertainty::SpinnerUncertainty(const Campaign& campaign, Notes& notes)
    : constants_(campaign.spinner), counts_k1_(campaign.transfer.is_none) {
    const auto& given = campaign.uncertainty;
    if (!given.simulation) return;
    if (given.simulation_in_memory) {
        using_stored(*given.simulation, [&] {
            take_simulation(*given.simulation_in_memory, given.simulation->string(), notes.monitor);
        });
        return;
    }
    const auto file = result_file_at(*given.simulation);
    if (stored_kind(file) == "sweep")
        throw InputError(
            {file.string()},
            "these are the results of a sweep. Name the folder of one of its variants, such as variants/1.");
    Dataset results = Hdf5Reader(file, "simulation").dataset();
    notes.files.push_back({std::filesystem::absolute(file).lexically_normal().string(),
                           sha256(SharedBytes(file, SIZE_MAX).view)});
    using_stored(file, [&] {
        complete_simulation(results);
        take_simulation(results, file.string(), notes.monitor);
    });
}

void SpinnerUncertainty::take_simulation(const Dataset& results, const std::string& name, Monitor& monitor) {
    scenario_ = stated_scenario(results.attribute_text("scenario"), results.optional_texts("assumed_key"));
    take_terms(results);
    take_constants(results, name, monitor);
    const bool is_partial = std::ranges::count(results.numbers("class_partial"), 1) > 0;
    const auto& classes = results.texts("class");
    const auto budget_class = results.attribute_text("budget_class");
    const double index =
        results.numbers("class_index").at(std::ranges::find(classes, budget_class) - classes.begin());
    source_ = fmt::format("simulation \"{}\", class {:.3f} {}{}{}", results.attribute_text("name"), index,
                          budget_class, is_partial ? " (partial)" : "",
                          results.has("assumed_key") ? ", with assumed inputs" : "");
    if (is_partial)
        monitor.warning(name +
                        ": the class index is partial, because the simulated wind speeds do not cover 4 to "
                        "16 m/s in steps of at most 1 m/s. So u_Uhor may be too small.");
    for (const auto& warning : results.optional_texts("warning"))
        monitor.warning(fmt::format("{}: this simulation gave a warning: {}", name, warning));
}

void SpinnerUncertainty::take_terms(const Dataset& results) {
    operational_ = {results.numbers("wind_speed"), results.numbers("budget_operational")};
    on_second_ = {operational_.x, std::vector<double>(operational_.x.size())};
    on_reference_ = on_second_;
    const auto codes = results.numbers("term_absorbed");
    for (std::size_t term = 0; term < codes.size(); ++term) {
        const auto absorbed = static_cast<Absorbed>(static_cast<std::int64_t>(codes[term]));
        const auto contributions = results.slice("term_u_uhor", term);
        for (std::size_t i = 0; i < on_second_.y.size(); ++i) {
            if (absorbed != Absorbed::always || counts_k1_)
                on_second_.y[i] = std::hypot(on_second_.y[i], contributions.at(i));
            if (absorbed == Absorbed::never)
                on_reference_.y[i] = std::hypot(on_reference_.y[i], contributions.at(i));
        }
    }
}

void SpinnerUncertainty::take_constants(const Dataset& results, const std::string& name, Monitor& monitor) {
    const BoxConstants simulated{results.number("k1"), results.number("k_alpha"), results.number("tilt")};
    if (const auto found = constant_differences(simulated, constants_); !found.empty())
        monitor.warning(
            fmt::format("{}: the simulation and the campaign have different constants: {}. The campaign's "
                        "constants are used. Check that the simulation describes this spinner anemometer.",
                        name, found));
    for (const auto constant : {&BoxConstants::k1, &BoxConstants::k_alpha, &BoxConstants::tilt_deg}) {
        if (std::isnan(constants_.*constant)) constants_.*constant = simulated.*constant;
    }
}

double SpinnerUncertainty::u_uhor(double speed, bool second_turbine) const {
    if (!is_simulated()) return std::max(0.0, fitted_uncertainty(speed));
    return extended(second_turbine ? on_second_ : on_reference_, speed);
}

double SpinnerUncertainty::u_operational(double speed) const {
    return is_simulated() ? extended(operational_, speed) : no_value;
}

bool SpinnerUncertainty::is_extrapolated(double speed) const {
    return is_simulated() && (speed < on_second_.x.front() || speed > on_second_.x.back());
}

}  // namespace spinwind::measure
