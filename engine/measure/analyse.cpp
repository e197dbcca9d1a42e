#include "engine/measure/analyse.hpp"

#include <fmt/format.h>

#include <cmath>

#include "engine/calibrate/calibrate.hpp"
#include "engine/core/words.hpp"
#include "engine/measure/budget/extra_terms.hpp"
#include "engine/measure/records/row_loops.hpp"

namespace spinwind::measure {
namespace {

/// The wind tunnel's lines m·V + q apply to path speeds, and U is their mean over k1. So their offsets enter
/// U divided by k1. Eq. 3 of Demurtas, Pedersen and Wagner (2017) adds them as they are.
void correct_for_tunnels(const TransferSettings& settings, double k1, Series& speeds, Notes& notes) {
    const TunnelLine& reference = settings.reference_tunnel;
    const double slope = settings.second_tunnel.slope / reference.slope;
    const double path_offset = settings.second_tunnel.offset - reference.offset;
    if (slope == 1 && path_offset == 0) return;
    const double offset = std::isnan(k1) ? path_offset : path_offset / (reference.slope * k1);
    if (std::isnan(k1)) {
        notes.monitor.warning(
            "the wind tunnel correction needs k1, because its offsets apply to path speeds. Without k1, the "
            "offsets are added directly to the wind speed, which can change the AEP by a few per cent. Add "
            "transfer_function.wind_tunnel.k1, or name a simulation in uncertainty.simulation.");
    }
    for (double& speed : speeds) speed = speed * slope + offset;
    notes.corrections.push_back(
        fmt::format("To correct for the wind tunnel calibrations, the spinner wind speed U becomes {:.5f}·U "
                    "{:+.5f} m/s{}.",
                    slope, offset, std::isnan(k1) ? "" : fmt::format(", with k1 = {:g}", k1)));
}

/// Before the filters, which may then use the free speed.
void apply_stored_transfer(const Campaign& campaign, const Columns& file, Budgets& budgets,
                           Analysis& analysis) {
    TransferFunction& function = analysis.transfer.emplace(read_transfer(file, analysis.notes));
    budgets.add_to_stored(function);
    warn_of_terms_counted_twice(campaign, function, analysis.notes);
    Series& speeds = analysis.records.signals.at("spinner_speed");
    correct_for_tunnels(campaign.transfer, budgets.spinner().constants().k1, speeds, analysis.notes);
    analysis.records.signals["free_speed"] = function.free_speeds(speeds);
    if (!campaign.transfer.second_turbine && !campaign.uncertainty.simulation) {
        analysis.notes.left_out.emplace_back(
            "The uncertainty from this campaign's own operating conditions is not included, because it needs "
            "uncertainty.simulation.");
    }
}

bool has_free_wind_already(const Campaign& campaign) {
    return campaign.transfer.is_none && campaign.reads("spinner_speed");
}

void measure_own_transfer(const Campaign& campaign, const Budgets& budgets, const TransferOrigin& origin,
                          Analysis& analysis) {
    auto& left_out = analysis.notes.left_out;
    if (has_free_wind_already(campaign)) {
        analysis.notes.corrections.emplace_back(
            "There is no transfer function, so the spinner wind speed is used as the free wind speed.");
        left_out.emplace_back(
            "The uncertainty of using the spinner wind speed as the free wind speed is not included, unless "
            "a simulation's k1 term or a term of your own covers it.");
    } else if (!campaign.reads("spinner_speed")) {
        left_out.emplace_back(
            "There is no transfer function and no spinner power curve, because there is no spinner_speed.");
    } else if (!campaign.reads("reference_speed")) {
        left_out.emplace_back(
            "There is no transfer function and no spinner power curve, because they need reference_speed or "
            "transfer_function.file.");
    } else if ((analysis.transfer = measure_transfer(Anemometer::spinner, campaign, analysis.records,
                                                     analysis.selection, analysis.notes))) {
        analysis.transfer->origin = origin;
        budgets.add_to_measured(Anemometer::spinner, *analysis.transfer);
        analysis.records.signals["free_speed"] =
            analysis.transfer->free_speeds(*analysis.records.find("spinner_speed"));
    } else {
        left_out.push_back(
            fmt::format("There is no transfer function and no spinner power curve, because no two "
                        "neighbouring bins have at least {} records and rising wind speeds.",
                        campaign.transfer.min_records));
    }
}

void measure_nacelle_transfer(const Campaign& campaign, const Budgets& budgets, Analysis& analysis) {
    Notes& notes = analysis.notes;
    const Series& speeds = analysis.records.signals.at("nacelle_speed");
    if (!campaign.reads("reference_speed")) {
        analysis.records.signals[nacelle_free_signal] = speeds;
        notes.corrections.emplace_back(
            "There is no reference_speed, so the nacelle anemometer's wind speed is used as the free wind "
            "speed.");
        notes.left_out.emplace_back(
            "The uncertainty of using the nacelle anemometer's wind speed as the free wind speed is not "
            "included.");
        return;
    }
    auto& function = analysis.nacelle_transfer;
    function = measure_transfer(Anemometer::nacelle, campaign, analysis.records, analysis.selection, notes);
    if (!function) {
        notes.left_out.push_back(
            fmt::format("The nacelle anemometer has no transfer function and no power curve, because no two "
                        "neighbouring bins have at least {} records and rising wind speeds.",
                        campaign.transfer.min_records));
        return;
    }
    budgets.add_to_measured(Anemometer::nacelle, *function);
    const Series& free = analysis.records.signals[nacelle_free_signal] = function->free_speeds(speeds);
    const auto outside = static_cast<std::size_t>(std::ranges::count_if(
        analysis.selection.used, [&free](std::size_t row) { return std::isnan(free[row]); }));
    if (outside > 0)
        notes.left_out.push_back(
            fmt::format("The nacelle power curve leaves out {} outside the range of its transfer function.",
                        counted(outside, "record")));
}

void fit_speeds(Analysis& analysis) {
    const Records& records = analysis.records;
    const Series* reference = records.find("reference_speed");
    const Series* spinner = records.find("spinner_speed");
    const Series* free = records.find("free_speed");
    if (spinner == nullptr) return;
    for (const std::size_t row : analysis.selection.used) {
        const bool has_free = free != nullptr && !std::isnan((*free)[row]);
        if (free != nullptr && !has_free) ++analysis.outside_transfer;
        if (reference != nullptr) analysis.speed_fit.add((*spinner)[row], (*reference)[row]);
        if (reference != nullptr && has_free) analysis.free_speed_fit.add((*reference)[row], (*free)[row]);
    }
}

void compare_speeds(const Campaign& campaign, Analysis& analysis) {
    if (!campaign.reads("spinner_speed")) return;
    auto& left_out = analysis.notes.left_out;
    if (analysis.outside_transfer > 0)
        left_out.push_back(
            fmt::format("The spinner power curve leaves out {} outside the range of the transfer function, "
                        "which is never extrapolated.",
                        counted(analysis.outside_transfer, "record")));
    if (!campaign.reads("reference_speed")) return;
    analysis.f1 = high_wind_ratio(campaign, analysis.records, analysis.selection);
    if (analysis.f1.count == 0)
        left_out.push_back(fmt::format(
            "The speed calibration factor F1 is not calculated, because no record is above {:g} m/s.",
            campaign.transfer.f1_above));
    if (analysis.f1.count > 0 && analysis.f1.count < enough_f1_records) {
        analysis.notes.monitor.warning(
            fmt::format("the speed calibration factor F1 is based on only {} above {:g} m/s. Collect {} or "
                        "more before you use F1 to correct k1.",
                        counted(static_cast<std::size_t>(analysis.f1.count), "record"),
                        campaign.transfer.f1_above, enough_f1_records));
    }
}

void choose_normalisation(const Campaign& campaign, bool has_density, Analysis& analysis) {
    Notes& notes = analysis.notes;
    analysis.reference_density = campaign.curve.reference_density;
    if (std::isnan(analysis.reference_density))
        analysis.reference_density = site_density(analysis.conditions.all);
    if (has_density) {
        notes.corrections.push_back(fmt::format(
            "{} normalised to {:g} kg/m³.", campaign.turbine.pitch_control ? "Wind speeds are" : "Power is",
            analysis.reference_density));
    } else {
        notes.monitor.warning(
            fmt::format("the records have neither the air density nor both temperature and pressure, so the "
                        "power curve is not normalised. Cp is calculated with {:g} kg/m³.",
                        analysis.reference_density));
    }
    if (!std::isnan(campaign.curve.reference_intensity))
        notes.corrections.push_back(fmt::format("Power is normalised to a turbulence intensity of {:g} %.",
                                                100 * campaign.curve.reference_intensity));
}

void measure_curves(const Campaign& campaign, const Budgets& budgets, Analysis& analysis) {
    Notes& notes = analysis.notes;
    if (!campaign.reads("power")) {
        notes.left_out.emplace_back(
            "Power curves, AEP and the energy lost to yaw misalignment are not calculated, because there is "
            "no power signal.");
        return;
    }
    const bool has_density = analysis.records.signals.contains("density");
    choose_normalisation(campaign, has_density, analysis);
    const Series* density = campaign.turbine.pitch_control ? analysis.records.find("density") : nullptr;
    const CurveInputs inputs{campaign,
                             analysis.records,
                             analysis.selection,
                             analysis.reference_density,
                             series_of(analysis.records.times.size(),
                                       [density, reference = analysis.reference_density](std::size_t row) {
                                           return density != nullptr ? std::cbrt((*density)[row] / reference)
                                                                     : 1;
                                       }),
                             campaign.turbine.pitch_control ? nullptr : analysis.records.find("density")};
    const auto add_curve = [&](const char* name, const char* signal,
                               const std::optional<TransferFunction>& transfer) {
        if (auto curve = measure_curve(inputs, {name, signal}, notes)) {
            budgets.add_to_curve(*curve, transfer ? &*transfer : nullptr, has_density);
            analysis.curves.push_back(std::move(*curve));
            return;
        }
        notes.left_out.push_back(
            fmt::format("There is no {} power curve, because no bin has at least {} records.", name,
                        campaign.curve.min_records));
    };
    if (campaign.reads("reference_speed"))
        add_curve("reference",
                  campaign.curve.is_rotor_equivalent ? rotor_equivalent_signal : "reference_speed", {});
    else
        notes.left_out.emplace_back(
            "There is no reference power curve, because there is no reference_speed.");
    if (analysis.records.signals.contains("free_speed"))
        add_curve("spinner", "free_speed", analysis.transfer);
    if (analysis.records.signals.contains(nacelle_free_signal))
        add_curve("nacelle", nacelle_free_signal, analysis.nacelle_transfer);
    if (analysis.curves.size() > 1 && analysis.curves.back().name == "nacelle")
        analysis.scatters = scatter_of_curves(inputs, analysis.curves);
    if (const double mean_yaw = analysis.conditions.all.mean("yaw");
        !analysis.curves.empty() && !std::isnan(mean_yaw))
        analysis.yaw_loss = yaw_loss(inputs, analysis.curves.front(), mean_yaw);
}

}  // namespace

double site_density(const ConditionBin& conditions) {
    const double mean = conditions.mean("density");
    return std::isnan(mean) ? standard_density : std::round(100 * mean) / 100;
}

void analyse_wind(const Campaign& campaign, Budgets& budgets, Analysis& analysis) {
    Notes& notes = analysis.notes;
    if (campaign.transfer.file) apply_stored_transfer(campaign, *campaign.transfer.file, budgets, analysis);
    if (has_free_wind_already(campaign))
        analysis.records.signals["free_speed"] = analysis.records.signals.at("spinner_speed");
    derive_signals(campaign, analysis.records, notes);
    derive_power_coefficient(campaign, analysis.records);
    analysis.selection = select_records(campaign, analysis.records, notes);
    const TransferOrigin here = origin_of(campaign, span_of(campaign, analysis.records, analysis.selection),
                                          budgets.spinner().constants(), budgets.spinner().source());
    if (campaign.transfer.file && analysis.transfer) {
        compare_origins(campaign, analysis.transfer->origin, here, notes);
    } else {
        measure_own_transfer(campaign, budgets, here, analysis);
    }
    if (campaign.has_nacelle_speed) measure_nacelle_transfer(campaign, budgets, analysis);
    if (campaign.uncertainty.simulation && !analysis.records.signals.contains("free_speed"))
        notes.monitor.warning(
            "uncertainty.simulation does not enter any uncertainty, because the campaign has no transfer "
            "function.");
    mann::parallel_for(2, [&analysis](std::size_t part) {
        if (part == 0) fit_speeds(analysis);
        if (part == 1) analysis.conditions = describe_conditions(analysis.records, analysis.selection);
    });
    compare_speeds(campaign, analysis);
}

void analyse_power(const Campaign& campaign, const Budgets& budgets, Analysis& analysis) {
    Notes& notes = analysis.notes;
    measure_curves(campaign, budgets, analysis);
    if (!campaign.reads("yaw"))
        notes.left_out.emplace_back(
            "Yaw misalignment and the energy lost to it are not calculated, because there is no yaw signal.");
    if (!campaign.reads("inclination"))
        notes.left_out.emplace_back(
            "Flow inclination is not calculated, because there is no inclination signal.");
    if (!analysis.records.signals.contains("direction"))
        notes.left_out.emplace_back(
            "There are no results or checks by wind direction, because there is no direction signal.");
    for (const auto check : {check_completeness, check_self_consistency, check_validity,
                             check_direction_stability, check_mast}) {
        mann::check_stop();
        check(campaign, analysis);
    }
}

}  // namespace spinwind::measure
