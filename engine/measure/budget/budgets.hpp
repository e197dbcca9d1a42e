#pragma once

#include <string>
#include <vector>

#include "engine/measure/budget/spinner_uncertainty.hpp"
#include "engine/measure/campaign/campaign_terms.hpp"
#include "engine/measure/curve/power_curve.hpp"
#include "engine/measure/transfer/transfer_function.hpp"

namespace spinwind::measure {

/// A term in words, for the results.
struct TermDescription {
    std::string name, label, input, distribution;
    bool is_assumed = false;
};

/// Adds the uncertainties to a campaign's transfer function and curves. docs/power-curve.md gives the chain.
class Budgets {
public:
    /// Reads the simulation and the tables that the campaign names. Throws InputError.
    Budgets(const Campaign& campaign, Notes& notes);

    /// The same for one turbine of the fleet that this was made for.
    [[nodiscard]] Budgets for_turbine(const Campaign& campaign) const;

    void add_to_measured(Anemometer anemometer, TransferFunction& function) const;

    /// The user's terms in the function's file become terms of this campaign's results too.
    void add_to_stored(TransferFunction& function);

    /// `transfer` is the function of the curve's anemometer, or null if it has none.
    void add_to_curve(PowerCurve& curve, const TransferFunction* transfer, bool has_density) const;

    /// Every term that a budget of this campaign may hold.
    [[nodiscard]] std::vector<TermDescription> described_terms() const;

    [[nodiscard]] const SpinnerUncertainty& spinner() const { return spinner_; }

private:
    [[nodiscard]] Components components(unsigned parts, const TermPoint& at) const;
    [[nodiscard]] Components of_reference(const WindBin& bin) const;
    [[nodiscard]] Components of_spinner(double speed, bool second_turbine) const;
    [[nodiscard]] Components of_nacelle(double speed) const;
    [[nodiscard]] Components of_free_wind(double speed, double u_transfer) const;
    [[nodiscard]] Components of_curves_wind(const std::string& curve, const CurveBin& bin,
                                            const Curve& u_transfer) const;

    const Campaign* campaign_;
    SpinnerUncertainty spinner_;
    std::vector<Term> terms_;
};

}  // namespace spinwind::measure
