#pragma once

#include <optional>
#include <vector>

#include "engine/core/line_fit.hpp"
#include "engine/measure/checks/verdict.hpp"
#include "engine/measure/curve/conditions.hpp"
#include "engine/measure/curve/scatter.hpp"
#include "engine/measure/transfer/transfer_function.hpp"

namespace spinwind::measure {

/// The transfer function in one bin of direction (Pedersen and Gómez Arranz 2018, B.6).
struct StabilityBin {
    DirectionMean direction;
    Moments ratio, residual;  ///< Reference over spinner speed, and free less reference speed.
    Moments reference;
};

/// Of all records, also those that the filters remove, in one bin of direction (B.4).
struct MastBin {
    Moments control_ratio, spinner_ratio;
};

/// The two curves at a bin's centre, in kW.
struct CurveDifference {
    double centre, reference, spinner, limit;
};

/// All that a campaign's signals allow.
struct Analysis {
    explicit Analysis(Monitor& monitor) : notes{monitor} {}

    Notes notes;
    Records records;
    Selection selection;
    Conditions conditions;

    std::optional<TransferFunction> transfer;
    Moments f1;
    LineFit speed_fit,
        free_speed_fit;  ///< The reference speed on the spinner's, and the free speed on the reference.
    std::size_t outside_transfer = 0;
    std::optional<TransferFunction> nacelle_transfer;

    double reference_density = no_value;
    std::vector<PowerCurve> curves;  ///< Those of the reference, the spinner and the nacelle that there are.
    std::vector<CurveScatter> scatters;  ///< Of each curve, if one is the nacelle's.
    std::vector<CurveDifference> differences;
    LineFit curve_fit;  ///< The spinner's curve on the reference's.
    std::optional<YawLoss> yaw_loss;

    std::vector<StabilityBin> stability;  ///< These two have `direction_bins` or none.
    std::vector<MastBin> mast;
    LineFit control_fit;  ///< The reference on the control anemometer.
    std::vector<Check> checks;

    [[nodiscard]] bool has_reference_and_spinner_curves() const {
        return curves.size() > 1 && curves[1].name == "spinner";
    }

    [[nodiscard]] double hours() const {
        return static_cast<double>(selection.used.size()) * seconds_of(records.period) / 3600;
    }
};

/// Each adds its verdict to the analysis, or says why it is left out.
void check_completeness(const Campaign& campaign, Analysis& analysis);
void check_self_consistency(const Campaign& campaign, Analysis& analysis);
void check_validity(const Campaign& campaign, Analysis& analysis);
void check_direction_stability(const Campaign& campaign, Analysis& analysis);
void check_mast(const Campaign& campaign, Analysis& analysis);

}  // namespace spinwind::measure
