#pragma once

#include <vector>

#include "engine/measure/compare/blocks.hpp"

namespace spinwind::measure {

/// Of a curve's energy from that of a base curve, for one distribution of wind. All are fractions.
struct Difference {
    double share = no_value;         ///< In the bins that both curves have.
    double covered = no_value;       ///< What those bins hold of the base's extrapolated AEP.
    double extrapolated = no_value;  ///< The difference of the extrapolated AEPs.
    BlockScatter statistical{};
    double u_category_b = no_value;

    [[nodiscard]] double u_statistical() const { return statistical.u; }
    [[nodiscard]] double u_bootstrap() const { return statistical.of_draws; }
    [[nodiscard]] double u() const { return std::hypot(statistical.u, u_category_b); }
};

/// Weighs the bins of curves by some distributions of wind.
class EnergyScale {
public:
    EnergyScale(std::vector<WindDistribution> winds, double bin_width, double cut_out);

    [[nodiscard]] const std::vector<WindDistribution>& winds() const { return winds_; }
    [[nodiscard]] double centre(std::size_t bin) const;

    /// The bins that both curves have, whose centres lie within both ranges of mean speed and not above
    /// cut-out.
    [[nodiscard]] std::vector<std::size_t> common_bins(const BinnedCurve& base,
                                                       const BinnedCurve& other) const;

    /// For each distribution, the other's energy over the base's in those bins. NaN if the base has none
    /// there.
    [[nodiscard]] std::vector<double> ratios(const BinnedCurve& base, const BinnedCurve& other) const;

    /// Without their uncertainties.
    [[nodiscard]] std::vector<Difference> differences(const BinnedCurve& base,
                                                      const BinnedCurve& other) const;

    /// For each distribution, the relative change of a curve's energy in these bins by one term.
    [[nodiscard]] std::vector<double> effects(const BinnedCurve& curve, const ErrorTerm& term,
                                              const std::vector<std::size_t>& bins) const;

    /// A curve that is not measured has every bin.
    [[nodiscard]] BinnedCurve with_every_bin(Curve power) const;

private:
    /// For each distribution, the sum of a value in each of these bins, times its probability.
    template <class Value>
    [[nodiscard]] std::vector<double> weighed(const std::vector<std::size_t>& bins, Value value_in) const;
    [[nodiscard]] std::vector<double> mean_powers(const BinnedCurve& curve,
                                                  const std::vector<std::size_t>& bins) const;

    std::vector<WindDistribution> winds_;
    double bin_width_, cut_out_;
    std::vector<double> centres_;        ///< Up to cut-out.
    std::vector<double> probabilities_;  ///< By bin, and then by distribution.
};

/// From a base that has no error, with the uncertainties of the curve alone.
[[nodiscard]] std::vector<Difference> differences_from_exact(const BinnedCurve& base,
                                                             const StoredCurve& curve,
                                                             const EnergyScale& scale,
                                                             const Calendar& calendar);

}  // namespace spinwind::measure
