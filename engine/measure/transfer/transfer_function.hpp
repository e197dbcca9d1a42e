#pragma once

#include <optional>
#include <vector>

#include "engine/core/curve.hpp"
#include "engine/measure/records/bins.hpp"
#include "engine/measure/records/components.hpp"
#include "engine/measure/records/filters.hpp"
#include "engine/measure/transfer/transfer_origin.hpp"

namespace spinwind::measure {

struct TransferBin {
    double centre = 0, records = 0, reference = 0, spinner = 0;
    double measured_reference = 0;  ///< Before any fit.
    bool bridged = false, pooled = false;
    WindBin reference_records{};
    double ratio_error = 0;  ///< The standard error of the speed ratio, times the spinner's speed.

    /// What a stored function's file says of its uncertainty, without the season, and of that one's terms.
    double stored_uncertainty = no_value;
    Components stored_terms{};

    /// The budget adds these.
    bool extrapolated = false;
    double u_reference = no_value, u_spinner = no_value;
    Components components{};
};

/// Pedersen and Gómez Arranz 2018, Eq. 21.
struct InductionFunction {
    double a, b, c, d;
    double f1;  ///< By which the spinner's speed is divided first.

    [[nodiscard]] double free_speed(double spinner_speed) const;
};

/// Weighted by the bins' records. Nothing if the fit fails.
[[nodiscard]] std::optional<InductionFunction> fit_induction(const std::vector<TransferBin>& bins, double f1);

struct TransferFunction {
    std::vector<TransferBin> bins;  ///< Two or more, with rising spinner speeds.
    std::optional<InductionFunction> induction;
    double averaging_seconds = no_value;
    TransferOrigin origin{};
    double fit_residual = no_value;  ///< The root mean square, if the function is fitted.

    /// NaN outside the table.
    [[nodiscard]] Series free_speeds(const Series& spinner_speeds) const;
    /// By free wind speed.
    [[nodiscard]] Curve uncertainty() const;
};

/// The ratios of spinner to reference speed in high wind (Demurtas, Pedersen and Wagner 2017, Eq. 1).
[[nodiscard]] Moments high_wind_ratio(const Campaign& campaign, const Records& records,
                                      const Selection& selection);

enum class Anemometer { spinner, nacelle };

/// Annex B of Pedersen and Gómez Arranz (2018). Nothing if the records are too few. A nacelle anemometer's
/// function is always a table, in which its speeds take the place of the spinner's.
[[nodiscard]] std::optional<TransferFunction> measure_transfer(Anemometer anemometer,
                                                               const Campaign& campaign,
                                                               const Records& records,
                                                               const Selection& selection, Notes& notes);

/// The function of another campaign, from its transfer_function.csv. Throws InputError.
[[nodiscard]] TransferFunction read_transfer(const Columns& file, Notes& notes);

}  // namespace spinwind::measure
