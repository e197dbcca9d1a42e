#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "engine/measure/compare/draw_sums.hpp"
#include "engine/measure/compare/stored_curve.hpp"

/// Weather makes neighbouring records alike. So the statistical uncertainty is taken from blocks of days,
/// which are nearly independent. A bootstrap draws whole blocks.
namespace spinwind::measure {

using CurveSet = std::vector<const StoredCurve*>;

inline constexpr std::size_t enough_blocks = 10;

inline constexpr const char* blocks_without_times =
    "the records have no times, so the blocks of days are formed from the order of the records. If the "
    "records are not in time order, the statistical uncertainty is too small. Add time to data.columns.";

/// Blocks of one length, of which only those count that hold a record.
class Calendar {
public:
    /// The first block starts with the first record. The blocks are shortened until each of the `judged`
    /// curves has enough of them, or until they are as short as its records.
    Calendar(const CurveSet& curves, const CurveSet& judged, double block_days);

    [[nodiscard]] std::size_t size() const { return starts_.size(); }
    [[nodiscard]] double days() const { return static_cast<double>(length_) / 86'400; }
    [[nodiscard]] std::size_t blocks_of(const StoredCurve& curve) const { return starts_of(curve).size(); }
    /// Those of the judged curve that has the fewest.
    [[nodiscard]] std::size_t fewest() const { return fewest_; }

    /// The records of one block.
    [[nodiscard]] std::span<const CurveRecord> records_in(std::size_t block, const StoredCurve& curve) const;

    /// About the length of the blocks, or empty if that is as asked for. `subject` is as in "the spinner
    /// curve".
    [[nodiscard]] std::string warning(const std::string& subject) const;

private:
    [[nodiscard]] std::vector<std::int64_t> starts_of(const StoredCurve& curve) const;

    std::int64_t origin_ = INT64_MAX, asked_length_, length_;
    std::size_t fewest_ = 0;
    std::vector<std::int64_t> starts_;
};

/// The records of one or more curves, summed by block and bin.
class BlockSums {
public:
    BlockSums(const CurveSet& curves, const Calendar& calendar);

    /// Of all records. It may have no bin at all, as may that of a draw.
    [[nodiscard]] BinnedCurve curve() const;
    [[nodiscard]] BinnedCurve curve_of(const Draw& draw) const;

    /// The standard uncertainty of a sum of the bins' mean powers with these weights, to first order. It is
    /// NaN with fewer than two blocks.
    [[nodiscard]] double u_of_sum(const std::vector<std::size_t>& bins,
                                  const std::vector<double>& weights) const;

private:
    /// Each bin has three sums: of its records, their speeds and their powers.
    static constexpr std::size_t sums_of_bin = 3;

    template <class Number>
    [[nodiscard]] BinnedCurve curve_from(const std::vector<Number>& sums) const;

    double min_records_;
    std::vector<BlockRange> blocks_;
    std::vector<float> sums_;  ///< Single precision is enough for the scatter of draws, and twice as fast.
    std::vector<double> whole_;
};

/// Some figures for each of some draws. A figure may be NaN, and is then left out.
using FiguresOfDraws = std::function<std::vector<std::vector<double>>(const std::vector<Draw>&)>;

struct BlockScatter {
    double of_draws = no_value;  ///< The standard deviation over many draws of the calendar's blocks.
    double u = no_value;         ///< That, widened for the weather that neighbouring blocks share.
};

/// For each figure. All are NaN if the calendar has too few blocks.
[[nodiscard]] std::vector<BlockScatter> bootstrap(const Calendar& calendar, std::size_t figures,
                                                  const FiguresOfDraws& figures_of);

}  // namespace spinwind::measure
