#include "engine/measure/compare/blocks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/gather.hpp"
#include "engine/core/random.hpp"
#include "engine/core/words.hpp"
#include "engine/measure/records/bins.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind::measure {
namespace {

constexpr std::int64_t seconds_of_hour = 3600;

std::string block_length_text(std::int64_t seconds) {
    const double hours = static_cast<double>(seconds) / seconds_of_hour;
    if (hours < 1) return fmt::format("{:.3g} min", 60 * hours);
    return hours < 48 ? fmt::format("{:.3g} h", hours) : fmt::format("{:.3g} days", hours / 24);
}

Draw draw_blocks(std::size_t number, std::size_t blocks) {
    const RandomStream stream{0, Purpose::blocks, number};
    std::vector<float> times(blocks);
    std::array<std::uint64_t, 4> words{};
    for (std::size_t i = 0; i < blocks; ++i) {
        if (i % 4 == 0) words = stream.words(i / 4);
        ++times[words.at(i % 4) % blocks];
    }
    Draw draw;
    for (std::uint32_t index = 0; index < blocks; ++index) {
        if (times[index] > 0) draw.emplace_back(index, times[index]);
    }
    return draw;
}

/// Every block once, and one of them a little more. That shows its effect, without filling a further bin.
Draw with_more_of(std::size_t block, std::size_t blocks) {
    return gather(indices<std::uint32_t>(blocks),
                  [block](std::uint32_t index) { return std::pair(index, index == block ? 1.25F : 1.0F); });
}

/// The factor on a scatter that takes the blocks as independent. Weather also lasts from one block into the
/// next, which adds twice the covariance of neighbouring blocks' `effects` to the variance. And the scatter
/// of n blocks about their own mean has only n − 1 degrees of freedom.
double widening(const std::vector<double>& effects, std::size_t blocks) {
    Moments all;
    for (const double effect : effects) all.add(effect);
    double products = 0;
    for (std::size_t i = 1; i < effects.size(); ++i)
        products += (effects[i - 1] - all.mean) * (effects[i] - all.mean);
    const double correlation = products > 0 ? products / all.sum_of_squares : 0;
    const auto count = static_cast<double>(blocks);
    return std::sqrt((1 + 2 * correlation) * count / (count - 1));
}

}  // namespace

Calendar::Calendar(const CurveSet& curves, const CurveSet& judged, double block_days)
    : asked_length_(std::llround(block_days * 24 * seconds_of_hour)), length_(asked_length_) {
    std::int64_t shortest = 1;
    for (const StoredCurve* curve : curves) {
        origin_ = std::min(origin_, curve->records.front().second);
        shortest = std::max<std::int64_t>(shortest, std::llround(curve->averaging));
    }
    const auto fewest_blocks = [&] {
        std::size_t fewest = SIZE_MAX;
        for (const StoredCurve* curve : judged) fewest = std::min(fewest, blocks_of(*curve));
        return fewest;
    };
    for (fewest_ = fewest_blocks(); fewest_ < enough_blocks && length_ > shortest;
         fewest_ = fewest_blocks()) {
        const std::int64_t step = length_ > 2 * seconds_of_hour ? seconds_of_hour : shortest;
        length_ = std::max(length_ * 19 / 20 / step * step, shortest);
    }
    for (const StoredCurve* curve : curves) {
        const auto own = starts_of(*curve);
        starts_.insert(starts_.end(), own.begin(), own.end());
    }
    std::ranges::sort(starts_);
    starts_.erase(std::unique(starts_.begin(), starts_.end()), starts_.end());
}

std::vector<std::int64_t> Calendar::starts_of(const StoredCurve& curve) const {
    std::vector<std::int64_t> starts;
    for (auto record = curve.records.begin(); record != curve.records.end();) {
        starts.push_back(origin_ + (record->second - origin_) / length_ * length_);
        record = std::ranges::lower_bound(record, curve.records.end(), starts.back() + length_, {},
                                          &CurveRecord::second);
    }
    return starts;
}

std::span<const CurveRecord> Calendar::records_in(std::size_t block, const StoredCurve& curve) const {
    const auto from = [&curve](std::int64_t second) {
        return std::ranges::lower_bound(curve.records, second, {}, &CurveRecord::second);
    };
    return {from(starts_[block]), from(starts_[block] + length_)};
}

std::string Calendar::warning(const std::string& subject) const {
    if (fewest_ < enough_blocks)
        return fmt::format(
            "{} has too few records for a statistical uncertainty. The method resamples blocks of days, and "
            "needs at least {}.",
            subject, counted(enough_blocks, "block"));
    if (length_ == asked_length_) return "";
    return fmt::format(
        "{} has fewer than {} blocks of {}, so the blocks are shortened to {}. Weather patterns last longer "
        "than that, so the statistical uncertainty may be too small. Measure for longer.",
        subject, enough_blocks, block_length_text(asked_length_), block_length_text(length_));
}

BlockSums::BlockSums(const CurveSet& curves, const Calendar& calendar)
    : min_records_(curves.front()->min_records) {
    // In single precision, a speed at the lower edge of a bin may have fallen just below it.
    constexpr double rounding = 1 + 1e-7;
    SpeedBins<std::array<double, sums_of_bin>> binned{curves.front()->bin_width};
    for (std::size_t index = 0; index < calendar.size(); ++index) {
        mann::check_stop();
        binned.bins.clear();
        for (const StoredCurve* curve : curves) {
            for (const CurveRecord& record : calendar.records_in(index, *curve)) {
                auto& [records, speeds, powers] = binned.at(record.speed * rounding);
                records += 1;
                speeds += record.speed;
                powers += record.power;
            }
        }
        const auto filled = std::ranges::find_if(binned.bins, [](const auto& sums) { return sums[0] > 0; });
        constexpr std::size_t step = BlockRange::step;
        const std::size_t first = sums_of_bin * (filled - binned.bins.begin()) / step * step;
        const std::size_t end = (sums_of_bin * binned.bins.size() + step - 1) / step * step;
        binned.bins.resize(end / sums_of_bin + 1);
        blocks_.push_back({first, end - first, sums_.size()});
        whole_.resize(std::max(whole_.size(), end));
        for (std::size_t i = first; i < end; ++i) {
            const double sum = binned.bins[i / sums_of_bin].at(i % sums_of_bin);
            whole_[i] += sum;
            sums_.push_back(static_cast<float>(sum));
        }
    }
}

template <class Number>
BinnedCurve BlockSums::curve_from(const std::vector<Number>& sums) const {
    const std::size_t bins = sums.size() / sums_of_bin;
    BinnedCurve curve{std::vector<std::size_t>(bins),
                      Curve{std::vector<double>(bins), std::vector<double>(bins)}};
    std::size_t full = 0;
    for (std::size_t bin = 0; bin < bins; ++bin) {
        const double records = sums[sums_of_bin * bin];
        if (records < min_records_) continue;
        curve.bins[full] = bin;
        curve.means.x[full] = sums[sums_of_bin * bin + 1] / records;
        curve.means.y[full] = sums[sums_of_bin * bin + 2] / records;
        ++full;
    }
    curve.bins.resize(full);
    curve.means.x.resize(full);
    curve.means.y.resize(full);
    return curve;
}

BinnedCurve BlockSums::curve() const {
    return curve_from(whole_);
}

BinnedCurve BlockSums::curve_of(const Draw& draw) const {
    std::vector<float> all(whole_.size());
    add_drawn_blocks(draw, blocks_, sums_, all);
    return curve_from(all);
}

/// Each block moves the sum by its records' distances from their bins' means.
double BlockSums::u_of_sum(const std::vector<std::size_t>& bins, const std::vector<double>& weights) const {
    std::vector<double> effects;
    double variance = 0;
    for (const BlockRange& block : blocks_) {
        if (block.count == 0) continue;
        double& effect = effects.emplace_back();
        for (std::size_t i = 0; i < bins.size(); ++i) {
            const std::size_t at = sums_of_bin * bins[i];
            if (at < block.first || at + sums_of_bin > block.first + block.count || whole_[at] == 0) continue;
            const std::size_t own = block.offset + at - block.first;
            effect += weights[i] * (sums_[own + 2] - sums_[own] * whole_[at + 2] / whole_[at]) / whole_[at];
        }
        variance += square(effect);
    }
    return std::sqrt(variance) * widening(effects, effects.size());
}

std::vector<BlockScatter> bootstrap(const Calendar& calendar, std::size_t figures,
                                    const FiguresOfDraws& figures_of) {
    if (calendar.fewest() < enough_blocks) return std::vector<BlockScatter>(figures);
    constexpr std::size_t draws = 1000;                // the scatter is then good to about 2 %
    constexpr std::size_t most_blocks_in_turn = 2000;  // the work grows with their square
    const std::size_t blocks = calendar.size();
    const std::size_t in_turn = blocks <= most_blocks_in_turn ? blocks : 0;
    std::vector<std::vector<double>> values(draws + in_turn);
    constexpr std::size_t batch = 50;
    mann::parallel_for((values.size() + batch - 1) / batch, [&](std::size_t number) {
        std::vector<Draw> drawn;
        for (std::size_t i = number * batch; i < std::min((number + 1) * batch, values.size()); ++i)
            drawn.push_back(i < draws ? draw_blocks(i, blocks) : with_more_of(i - draws, blocks));
        std::ranges::move(figures_of(drawn), &values[number * batch]);
    });
    return gather(indices(figures), [&](std::size_t figure) {
        Moments scatter;
        std::vector<double> effects;
        for (std::size_t i = 0; i < values.size(); ++i) {
            const double value = values[i][figure];
            if (std::isfinite(value) && i < draws) scatter.add(value);
            if (std::isfinite(value) && i >= draws) effects.push_back(value);
        }
        return BlockScatter{scatter.standard_deviation(),
                            scatter.standard_deviation() * widening(effects, calendar.fewest())};
    });
}

}  // namespace spinwind::measure
