#include "engine/measure/fleet/ranking.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <memory>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind::measure {
namespace {

std::string ranked_curve(const std::vector<FleetTurbine>& turbines) {
    for (const char* curve : {"spinner", "reference", "nacelle"}) {
        if (std::ranges::any_of(
                turbines, [curve](const FleetTurbine& turbine) { return turbine.curves.contains(curve); }))
            return curve;
    }
    return "";
}

/// The site's, or else the one whose mean is nearest to 8 m/s, which the reports of campaigns show too.
std::size_t ranked_wind(const std::vector<WindDistribution>& winds) {
    if (winds.back().is_weibull()) return winds.size() - 1;
    return std::ranges::min_element(winds, {},
                                    [](const WindDistribution& wind) { return std::abs(wind.mean - 8); }) -
           winds.begin();
}

void add_remark(const std::string& sentence, Standing& standing) {
    standing.remark += (standing.remark.empty() ? "" : " ") + sentence;
}

/// The turbines' median power in each bin that three or more of them have.
std::map<std::size_t, double> median_powers(const CurveSet& curves) {
    std::map<std::size_t, std::vector<double>> powers;
    for (const StoredCurve* curve : curves) {
        for (std::size_t i = 0; i < curve->binned.bins.size(); ++i)
            powers[curve->binned.bins[i]].push_back(curve->binned.means.y[i]);
    }
    std::map<std::size_t, double> medians;
    for (auto& [bin, values] : powers) {
        std::ranges::sort(values);
        if (values.size() >= 3)
            medians[bin] = (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
    }
    return medians;
}

/// As that of a turbine that stands still, or whose anemometer is stuck. Near cut-in, a little power is no
/// sign.
bool is_far_from(const std::map<std::size_t, double>& medians, const BinnedCurve& curve) {
    double highest = 0;
    for (const auto& [bin, power] : medians) highest = std::max(highest, power);
    double distance = 0;
    double allowed = 0;
    for (std::size_t i = 0; i < curve.bins.size(); ++i) {
        const auto median = medians.find(curve.bins[i]);
        if (median == medians.end()) continue;
        distance += std::abs(curve.means.y[i] - median->second);
        allowed += std::max(0.5 * median->second, 0.05 * highest);
    }
    return distance > allowed;
}

/// One broken turbine would move the differences of all others.
CurveSet curves_to_pool(const CurveSet& curves, const std::vector<Standing*>& standings) {
    const auto medians = median_powers(curves);
    const auto is_far = [&medians](const StoredCurve* curve) { return is_far_from(medians, curve->binned); };
    if (2 * static_cast<std::size_t>(std::ranges::count_if(curves, is_far)) >= curves.size()) return curves;
    CurveSet pooled;
    for (std::size_t i = 0; i < curves.size(); ++i) {
        if (is_far(curves[i])) {
            add_remark(
                "Its power differs by more than 50 % from the median of the turbines, so it is left out of "
                "the pooled curve. Check its anemometer, its power signal and the filters.",
                *standings[i]);
        } else {
            pooled.push_back(curves[i]);
        }
    }
    return pooled;
}

/// One draw of blocks serves all turbines and their pool. By turbine, and then by distribution.
std::vector<BlockScatter> uncertainties_in_pool(const CurveSet& curves, const BlockSums& pool,
                                                const Calendar& calendar, const EnergyScale& scale) {
    std::vector<std::unique_ptr<BlockSums>> sums(curves.size());
    mann::parallel_for(curves.size(), [&](std::size_t i) {
        sums[i] = std::make_unique<BlockSums>(CurveSet{curves[i]}, calendar);
    });
    return bootstrap(calendar, curves.size() * scale.winds().size(), [&](const std::vector<Draw>& draws) {
        const auto pooled = gather(draws, [&pool](const Draw& draw) { return pool.curve_of(draw); });
        std::vector<std::vector<double>> ratios(draws.size());
        for (const auto& own : sums) {  // one turbine's sums stay in the cache
            mann::check_stop();
            for (std::size_t i = 0; i < draws.size(); ++i)
                std::ranges::copy(scale.ratios(pooled[i], own->curve_of(draws[i])),
                                  std::back_inserter(ratios[i]));
        }
        return ratios;
    });
}

/// Its few records hardly move the pooled curve, so they are drawn alone, in shorter blocks.
void judge_short_campaign(const StoredCurve& curve, const BinnedCurve& pooled, const EnergyScale& scale,
                          double block_days, Standing& standing) {
    const Calendar own({&curve}, {&curve}, block_days);
    standing.differences = differences_from_exact(pooled, curve, scale, own);
    if (const auto warning = own.warning("It"); !warning.empty()) add_remark(warning, standing);
}

void give_ranks(Ranking& ranking) {
    const auto ranked = [&ranking](const Standing& standing) -> const Difference& {
        return standing.differences[ranking.wind];
    };
    double most_covered = 0;
    for (const Standing& standing : ranking.standings)
        most_covered = std::fmax(most_covered, ranked(standing).covered);
    std::vector<Standing*> order;
    for (Standing& standing : ranking.standings) {
        const double covered = ranked(standing).covered;
        if (2 * covered >= most_covered) order.push_back(&standing);
        if (2 * covered < most_covered)
            add_remark(
                fmt::format("It is not ranked, because its bins cover only {:.0f} % of the annual energy.",
                            100 * covered),
                standing);
    }
    std::ranges::stable_sort(order, std::greater(),
                             [&](const Standing* standing) { return ranked(*standing).share; });
    for (std::size_t index = 0; index < order.size(); ++index)
        order[index]->rank = static_cast<double>(index + 1);
}

}  // namespace

Ranking rank_turbines(const std::vector<FleetTurbine>& turbines, const EnergyScale& scale, double block_days,
                      Monitor& monitor) {
    const std::size_t winds = scale.winds().size();
    Ranking ranking{ranked_curve(turbines), ranked_wind(scale.winds())};
    ranking.standings.assign(turbines.size(), Standing{std::vector<Difference>(winds)});
    CurveSet curves;
    std::vector<Standing*> standings;
    for (std::size_t i = 0; i < turbines.size(); ++i) {
        if (const auto curve = turbines[i].curves.find(ranking.curve); curve != turbines[i].curves.end()) {
            curves.push_back(&curve->second);
            standings.push_back(&ranking.standings[i]);
        } else if (!turbines[i].results) {
            ranking.standings[i].remark = "It has no results: " + turbines[i].mistake;
        } else if (!ranking.curve.empty()) {
            ranking.standings[i].remark =
                fmt::format("It has too few records for a {} curve.", ranking.curve);
        }
    }
    if (curves.empty()) return ranking;

    const Calendar as_asked(curves, {}, block_days);
    const auto* longest = std::ranges::max(
        curves, {}, [&as_asked](const StoredCurve* curve) { return as_asked.blocks_of(*curve); });
    const Calendar calendar(curves, {longest}, block_days);
    if (const auto warning = calendar.warning("the fleet"); !warning.empty()) monitor.warning(warning);
    const BlockSums pool(curves_to_pool(curves, standings), calendar);
    ranking.pooled = pool.curve();
    ranking.block_days = calendar.days();
    const auto scatters = uncertainties_in_pool(curves, pool, calendar, scale);
    for (std::size_t i = 0; i < curves.size(); ++i) {
        Standing& standing = *standings[i];
        standing.differences = scale.differences(ranking.pooled, curves[i]->binned);
        for (std::size_t wind = 0; wind < winds; ++wind)
            standing.differences[wind].statistical = scatters[i * winds + wind];
        const std::size_t blocks = calendar.blocks_of(*curves[i]);
        const bool lacks_blocks = 4 * blocks < 3 * calendar.size();
        if (std::isnan(standing.differences[ranking.wind].share)) {
            standing.differences.assign(winds, {});
            add_remark("Its curve has too few bins to be compared.", standing);
        } else if (lacks_blocks) {
            add_remark(
                fmt::format(
                    "It has records in only {} of the fleet's {}, so the season may bias its difference.",
                    blocks, counted(calendar.size(), "block")),
                standing);
            if (blocks < enough_blocks)
                judge_short_campaign(*curves[i], ranking.pooled, scale, block_days, standing);
        }
    }
    give_ranks(ranking);
    return ranking;
}

}  // namespace spinwind::measure
