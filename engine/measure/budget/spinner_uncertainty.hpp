#pragma once

#include <string>

#include "engine/core/curve.hpp"
#include "engine/measure/campaign/campaign.hpp"
#include "engine/measure/records/notes.hpp"

namespace spinwind::measure {

/// u_Uhor in m/s: from the campaign's simulation, or else from the published fit.
class SpinnerUncertainty {
public:
    /// Reads the simulation, if the campaign names one. Throws InputError.
    SpinnerUncertainty(const Campaign& campaign, Notes& notes);

    [[nodiscard]] bool is_simulated() const { return !on_second_.x.empty(); }

    /// On the turbine that measured the transfer function, or on any other.
    [[nodiscard]] double u_uhor(double speed, bool second_turbine) const;

    /// What a later campaign on the reference turbine adds: its own operating conditions (Pedersen and Gómez
    /// Arranz 2018, section 7.8.4). NaN without a simulation.
    [[nodiscard]] double u_operational(double speed) const;

    /// Whether this lies beyond the simulated speeds.
    [[nodiscard]] bool is_extrapolated(double speed) const;

    /// Of the simulation, as YAML without what it assumed; empty if there is none.
    [[nodiscard]] const std::string& scenario() const { return scenario_; }

    /// The campaign's own, or else the simulation's.
    [[nodiscard]] const BoxConstants& constants() const { return constants_; }

    /// Where u_Uhor comes from, in words.
    [[nodiscard]] const std::string& source() const { return source_; }

private:
    void take_simulation(const Dataset& results, const std::string& name, Monitor& monitor);
    void take_terms(const Dataset& results);
    void take_constants(const Dataset& results, const std::string& name, Monitor& monitor);

    BoxConstants constants_;
    bool counts_k1_;  ///< No transfer function takes its place.
    Curve on_reference_, on_second_, operational_;
    std::string scenario_, source_ = "Demurtas et al. 2017, Eq. 30 (assumed)";
};

}  // namespace spinwind::measure
