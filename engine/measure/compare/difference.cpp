#include "engine/measure/compare/difference.hpp"

#include <algorithm>
#include <iterator>

#include "engine/core/gather.hpp"
#include "engine/measure/curve/power_curve.hpp"

namespace spinwind::measure {
namespace {

constexpr double speed_rounding = 1e-9;

}  // namespace

EnergyScale::EnergyScale(std::vector<WindDistribution> winds, double bin_width, double cut_out)
    : winds_(std::move(winds)), bin_width_(bin_width), cut_out_(cut_out) {
    for (std::size_t bin = 0; centre(bin) <= cut_out + speed_rounding; ++bin) {
        centres_.push_back(centre(bin));
        for (const WindDistribution& wind : winds_)
            probabilities_.push_back(wind.share_above(centre(bin) - bin_width / 2) -
                                     wind.share_above(centre(bin) + bin_width / 2));
    }
}

double EnergyScale::centre(std::size_t bin) const {
    return SpeedBins<double>{bin_width_}.centre(bin);
}

std::vector<std::size_t> EnergyScale::common_bins(const BinnedCurve& base, const BinnedCurve& other) const {
    std::vector<std::size_t> bins;
    bins.reserve(other.bins.size());
    std::ranges::set_intersection(base.bins, other.bins, std::back_inserter(bins));
    if (bins.empty()) return bins;
    const Limits range{std::max(base.means.x.front(), other.means.x.front()) - speed_rounding,
                       std::min(base.means.x.back(), other.means.x.back()) + speed_rounding};
    std::erase_if(
        bins, [&](std::size_t bin) { return bin >= centres_.size() || !is_within(range, centres_[bin]); });
    return bins;
}

template <class Value>
std::vector<double> EnergyScale::weighed(const std::vector<std::size_t>& bins, Value value_in) const {
    std::vector<double> sums(winds_.size());
    for (const std::size_t bin : bins) {
        const double value = value_in(bin);
        for (std::size_t wind = 0; wind < sums.size(); ++wind)
            sums[wind] += probabilities_[bin * sums.size() + wind] * value;
    }
    return sums;
}

std::vector<double> EnergyScale::mean_powers(const BinnedCurve& curve,
                                             const std::vector<std::size_t>& bins) const {
    std::size_t below = 0;  // the bins rise, so no search is needed
    return weighed(bins, [&, &x = curve.means.x, &y = curve.means.y](std::size_t bin) {
        const double speed = centres_[bin];
        while (below + 2 < x.size() && x[below + 1] < speed) ++below;
        if (x.size() == 1) return y[0];
        return y[below] + (y[below + 1] - y[below]) * (speed - x[below]) / (x[below + 1] - x[below]);
    });
}

std::vector<double> EnergyScale::ratios(const BinnedCurve& base, const BinnedCurve& other) const {
    const auto bins = common_bins(base, other);
    const auto of_base = mean_powers(base, bins);
    auto found = mean_powers(other, bins);
    for (std::size_t wind = 0; wind < found.size(); ++wind)
        found[wind] = of_base[wind] > 0 ? found[wind] / of_base[wind] : no_value;
    return found;
}

std::vector<Difference> EnergyScale::differences(const BinnedCurve& base, const BinnedCurve& other) const {
    const auto energy_ratios = ratios(base, other);
    const auto base_powers = mean_powers(base, common_bins(base, other));
    return gather(indices(winds_.size()), [&](std::size_t wind) {
        if (std::isnan(energy_ratios[wind])) return Difference{};
        const auto extrapolated = [&](const BinnedCurve& curve) {
            return yearly_energy(from_no_power(curve.means), winds_[wind], cut_out_).second;
        };
        return Difference{energy_ratios[wind] - 1,
                          std::min(1.0, thousand_hours_a_year * base_powers[wind] / extrapolated(base)),
                          extrapolated(other) / extrapolated(base) - 1};
    });
}

std::vector<double> EnergyScale::effects(const BinnedCurve& curve, const ErrorTerm& term,
                                         const std::vector<std::size_t>& bins) const {
    const Curve line = from_no_power(curve.means);
    auto changes = weighed(bins, [&](std::size_t bin) {
        const std::size_t index = std::ranges::lower_bound(curve.bins, bin) - curve.bins.begin();
        return term.sizes[index] * (term.is_of_speed ? slope_around(line, index) : 1);
    });
    const auto powers = mean_powers(curve, bins);
    for (std::size_t wind = 0; wind < changes.size(); ++wind) changes[wind] /= powers[wind];
    return changes;
}

BinnedCurve EnergyScale::with_every_bin(Curve power) const {
    return {indices(centres_.size()), std::move(power)};
}

std::vector<Difference> differences_from_exact(const BinnedCurve& base, const StoredCurve& curve,
                                               const EnergyScale& scale, const Calendar& calendar) {
    auto differences = scale.differences(base, curve.binned);
    const BlockSums sums({&curve}, calendar);
    const auto scatters = bootstrap(calendar, differences.size(), [&](const std::vector<Draw>& draws) {
        return gather(draws, [&](const Draw& draw) { return scale.ratios(base, sums.curve_of(draw)); });
    });
    const auto bins = scale.common_bins(base, curve.binned);
    const auto effects =
        gather(curve.terms, [&](const ErrorTerm& term) { return scale.effects(curve.binned, term, bins); });
    for (std::size_t wind = 0; wind < differences.size(); ++wind) {
        Difference& difference = differences[wind];
        if (std::isnan(difference.share)) continue;
        difference.statistical = scatters[wind];
        difference.u_category_b = 0;
        for (const auto& effect : effects)
            difference.u_category_b = std::hypot(difference.u_category_b, effect[wind]);
    }
    return differences;
}

}  // namespace spinwind::measure
