#include "engine/measure/budget/budgets.hpp"

#include <algorithm>
#include <cmath>

#include "engine/core/gather.hpp"
#include "engine/measure/budget/extra_terms.hpp"
#include "engine/simulate/scenario/terms.hpp"

namespace spinwind::measure {
namespace {

void append(const Components& more, Components& components) {
    components.insert(components.end(), more.begin(), more.end());
}

void take_mean_of_neighbours(const TransferBin& below, const TransferBin& above, TransferBin& bin) {
    bin.u_reference = (below.u_reference + above.u_reference) / 2;
    bin.u_spinner = (below.u_spinner + above.u_spinner) / 2;
    bin.extrapolated = below.extrapolated || above.extrapolated;
    for (std::size_t i = 0; i < below.components.size(); ++i)
        bin.components.emplace_back(below.components[i].first,
                                    (below.components[i].second + above.components[i].second) / 2);
}

/// Shin and Ko 2019, Eq. 13: category A is added over the bins in squares, and category B linearly.
void add_energy_uncertainty(const PowerCurve& curve, double cut_out, AnnualEnergy& energy) {
    const Curve line = curve.line();
    for (const auto& [name, value] : curve.bins.front().of_energy) energy.components.emplace_back(name, 0);
    for (std::size_t i = 0; i < curve.bins.size(); ++i) {
        const CurveBin& bin = curve.bins[i];
        const double time = time_between(line.x[i], line.x[i + 1], energy.wind, cut_out);
        if (bin.records > 1) energy.u_a = std::sqrt(square(energy.u_a) + square(time * bin.u_a));
        energy.u_b += time * combined(bin.of_energy);
        for (std::size_t term = 0; term < bin.of_energy.size(); ++term)
            energy.components[term].second += time * bin.of_energy[term].second;
    }
}

}  // namespace

Budgets::Budgets(const Campaign& campaign, Notes& notes) : campaign_(&campaign), spinner_(campaign, notes) {
    for (const Term& term : term_table()) {
        const bool is_used = term.use == Term::Use::with_nacelle_speed
                                 ? campaign.has_nacelle_speed
                                 : term.use == Term::Use::always ||
                                       campaign.uncertainty.inputs.contains(term.inputs.front().key);
        if (is_used) terms_.push_back(term);
    }
    for (const ExtraTerm& extra : campaign.uncertainty.extra) terms_.push_back(users_term(extra, notes));
}

Budgets Budgets::for_turbine(const Campaign& campaign) const {
    Budgets copy = *this;
    copy.campaign_ = &campaign;
    return copy;
}

Components Budgets::components(unsigned parts, const TermPoint& at) const {
    Components found;
    for (const Term& term : terms_) {
        if ((term.parts & parts) != 0) found.emplace_back(term.name, term.size(at));
    }
    return found;
}

Components Budgets::of_reference(const WindBin& bin) const {
    return components(campaign_->lidar ? part_of::lidar : part_of::mast,
                      {.campaign = *campaign_,
                       .speed = bin.speed.mean,
                       .standard_error = bin.speed.count > 1 ? bin.speed.standard_error() : 0,
                       .lidar_height = bin.lidar_height.count > 0 ? bin.lidar_height.mean : no_value});
}

Components Budgets::of_spinner(double speed, bool second_turbine) const {
    const bool needs_mounting = second_turbine && !spinner_.is_simulated();
    return components(
        part_of::spinner | (needs_mounting ? part_of::unsimulated_second : 0),
        {.campaign = *campaign_, .speed = speed, .u_uhor = spinner_.u_uhor(speed, second_turbine)});
}

Components Budgets::of_nacelle(double speed) const {
    return components(part_of::nacelle, {.campaign = *campaign_, .speed = speed});
}

Components Budgets::of_free_wind(double speed, double u_transfer) const {
    Components wind{{"transfer", u_transfer}};
    if (campaign_->transfer.second_turbine) {
        append(of_spinner(speed, true), wind);
    } else if (campaign_->transfer.file) {
        append(components(
                   part_of::later_campaign,
                   {.campaign = *campaign_, .speed = speed, .u_operational = spinner_.u_operational(speed)}),
               wind);
        if (!spinner_.is_simulated())
            std::erase_if(wind, [](const auto& term) { return term.first == operational_term; });
    }
    return wind;
}

Components Budgets::of_curves_wind(const std::string& curve, const CurveBin& bin,
                                   const Curve& u_transfer) const {
    if (curve == "reference") return of_reference(bin.wind_records);
    if (u_transfer.x.empty()) return curve == "spinner" ? of_spinner(bin.speed, true) : of_nacelle(bin.speed);
    if (curve == "spinner") return of_free_wind(bin.speed, u_transfer(bin.speed));
    return {{"transfer", u_transfer(bin.speed)}};
}

void Budgets::add_to_measured(Anemometer anemometer, TransferFunction& function) const {
    auto& bins = function.bins;
    for (TransferBin& bin : bins) {
        if (bin.bridged) continue;
        const double speed = bin.measured_reference;
        const Components spinner =
            anemometer == Anemometer::spinner ? of_spinner(speed, false) : of_nacelle(speed);
        bin.components = of_reference(bin.reference_records);
        bin.u_reference = combined(bin.components);
        bin.u_spinner = combined(spinner);
        bin.extrapolated = spinner_.is_extrapolated(speed);
        append(spinner, bin.components);
        append(components(part_of::measured_function,
                          {.campaign = *campaign_, .speed = speed, .standard_error = bin.ratio_error}),
               bin.components);
        // With a stored function for the spinner, the season is that function's alone.
        if (campaign_->transfer.file)
            std::erase_if(bin.components, [](const auto& term) { return term.first == "season"; });
    }
    for (std::size_t i = 0; i < bins.size(); ++i) {
        if (bins[i].bridged) take_mean_of_neighbours(bins[i - 1], bins[i + 1], bins[i]);
    }
    if (!function.induction) return;
    for (TransferBin& bin : bins) bin.components.emplace_back("fit", function.fit_residual);
}

void Budgets::add_to_stored(TransferFunction& function) {
    for (TransferBin& bin : function.bins) {
        const double speed = bin.reference;
        const double stored =
            std::isnan(bin.stored_uncertainty)
                ? std::hypot(combined(of_reference({{1, speed, 0}, {}})), combined(of_spinner(speed, false)))
                : bin.stored_uncertainty;
        bin.components = {{"stored", stored}};
        append(components(part_of::stored_function, {.campaign = *campaign_, .speed = speed}),
               bin.components);
        for (const auto& [name, value] : bin.stored_terms) {
            if (std::ranges::count(terms_, name, &Term::name) > 0) continue;
            terms_.push_back({name, name, "normal", 0, {}, {}, [](const UncertaintySettings& /*given*/) {
                                  return "from the function's file";
                              }});
        }
    }
}

void Budgets::add_to_curve(PowerCurve& curve, const TransferFunction* transfer, bool has_density) const {
    const TestTurbine& turbine = campaign_->turbine;
    const bool by_spinner = curve.name == "spinner";
    const Curve u_transfer = transfer != nullptr ? transfer->uncertainty() : Curve{};
    const Curve line = curve.line();
    for (std::size_t i = 0; i < curve.bins.size(); ++i) {
        CurveBin& bin = curve.bins[i];
        bin.extrapolated = by_spinner && spinner_.is_extrapolated(bin.speed);
        bin.wind = of_curves_wind(curve.name, bin, u_transfer);
        const auto category_b = [&](double slope) {
            const double by_density = std::abs(turbine.pitch_control ? slope * bin.speed / 3 : bin.power);
            return components(part_of::power, {.campaign = *campaign_,
                                               .speed = bin.speed,
                                               .power = bin.power,
                                               .power_by_wind = std::abs(slope) * combined(bin.wind),
                                               .power_by_density = has_density ? by_density : 0,
                                               .is_spinners_curve = curve.name != "reference"});
        };
        bin.of_curve = category_b(slope_around(line, i));
        bin.of_energy = category_b(slope_below(line, i));
    }
    for (AnnualEnergy& energy : curve.energy) add_energy_uncertainty(curve, turbine.cut_out, energy);
}

std::vector<TermDescription> Budgets::described_terms() const {
    return gather(terms_, [this](const Term& term) -> TermDescription {
        if (!term.input_text)
            return {term.name, term.label, spinner_.source(), term.distribution, !spinner_.is_simulated()};
        const bool is_assumed = std::ranges::any_of(term.inputs, [this](const TermInput& input) {
            const auto stated =
                std::ranges::find(campaign_->inputs, "uncertainty." + input.key, &StatedInput::key);
            return stated != campaign_->inputs.end() && stated->assumed;
        });
        return {term.name, term.label,
                term.input_text(campaign_->uncertainty) + (is_assumed ? " (assumed)" : ""), term.distribution,
                is_assumed};
    });
}

}  // namespace spinwind::measure
