#pragma once

#include <string>
#include <vector>

#include "engine/core/curve.hpp"
#include "engine/core/dataset.hpp"
#include "engine/measure/records/records.hpp"

namespace spinwind::measure {

/// One line of a budget, without its size.
struct Term {
    std::string name, description, input, distribution;
};

/// Independent standard uncertainties, by the names of their terms.
using Components = std::vector<std::pair<std::string, double>>;

[[nodiscard]] double combined(const Components& components);

/// A bin's records of the reference instrument.
struct ReferenceBin {
    Moments speed, lidar_height;

    void add(double value, const Series* heights, std::size_t row) {
        speed.add(value);
        if (heights != nullptr && !std::isnan((*heights)[row])) lidar_height.add((*heights)[row]);
    }
};

/// The uncertainty of the instruments' wind speeds, in m/s. docs/power-curve.md gives the chain.
class WindUncertainty {
public:
    /// Reads the simulation, if the campaign names one. Throws InputError.
    WindUncertainty(const Campaign& campaign, Notes& notes);

    /// Of a mast (Demurtas, Pedersen and Wagner 2017, Eq. 35) or a lidar (Shin and Ko 2019, Eq. 4–8).
    [[nodiscard]] Components of_reference(const ReferenceBin& bin) const;
    /// On the turbine that measured the transfer function, or on a second one.
    [[nodiscard]] Components of_spinner(double speed, bool second_turbine) const;
    /// What a later campaign on the reference turbine adds: its own operating conditions (Pedersen and Gómez
    /// Arranz 2018, section 7.8.4). Only a simulation gives that.
    [[nodiscard]] Components of_later_campaign(double speed) const;
    /// Whether u_Uhor lies beyond the simulated speeds.
    [[nodiscard]] bool is_extrapolated(double speed) const;

    /// Every term that a budget of this campaign may hold.
    [[nodiscard]] std::vector<Term> terms() const;
    /// Of the simulation, as YAML without what it assumed; empty if there is none.
    [[nodiscard]] const std::string& scenario() const { return scenario_; }

    /// The campaign's own, or else the simulation's.
    [[nodiscard]] const BoxConstants& constants() const { return constants_; }
    /// Where u_Uhor comes from, in words.
    [[nodiscard]] std::string uhor_source() const;

private:
    void read_simulation(Notes& notes);
    void take_terms(const Dataset& results);
    void take_constants(const Dataset& results, const std::string& file, Notes& notes);
    [[nodiscard]] std::vector<Term> described_terms() const;

    const Campaign* campaign_;
    BoxConstants constants_;
    Curve on_reference_, on_second_, operational_;
    std::string scenario_, origin_;
};

}  // namespace spinwind::measure
