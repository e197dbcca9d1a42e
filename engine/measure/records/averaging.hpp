#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "engine/measure/records/ordering.hpp"
#include "engine/measure/records/states.hpp"

namespace spinwind::measure {

/// Periods of one length, one after the other.
struct PeriodGrid {
    Duration period{};
    Time origin{};  ///< One of them starts here.

    [[nodiscard]] bool matches(const PeriodGrid& other) const {
        return period == other.period && (origin - other.origin) % period == Duration{};
    }
};

/// Averages quick rows into the periods of a grid. It keeps only sums, so the rows may come in parts.
class Averager {
public:
    Averager(const Campaign& campaign, const DataSource& source, PeriodGrid grid, bool stamps_at_end);

    /// The rows are sorted, and `where` gives a row's place. Times that an earlier part had are counted in
    /// `found`.
    void add(const Records& rows, const std::function<Location(std::size_t)>& where, Irregularities& found);

    /// A signal with a filter that differed wherever a later part had the times of an earlier one; or empty.
    [[nodiscard]] std::string signal_that_names_turbines() const;

    /// Call this once all rows are added. It takes out the periods at stray times.
    void end_rows(Tally& strays);

    /// Replaces the times and signals of `records`. The signal `energy` becomes power.
    void finish(const std::string& energy, Records& records, const SourceNotes& notes) const;

    [[nodiscard]] const PeriodGrid& grid() const { return grid_; }

private:
    enum class Kind { mean, direction, deviation, intensity, state };
    struct Signal {
        const Channel* channel;
        Kind kind;
        std::size_t speed = SIZE_MAX;  ///< The signal whose scatter adds to a deviation or an intensity.
        std::size_t conflicts = 0;
    };
    /// Of one signal in one period. Its `kind` says what is summed.
    struct Sums {
        double first = no_value, sum = 0, second_sum = 0;
        std::size_t count = 0;
    };
    struct Slot {
        std::size_t first_sums;
        Time first_time;
        Location where;
        std::size_t rows = 0;
        std::vector<bool> ticks;  ///< That have a row.
        /// Of a second file with the same rows, which may have values that the first lacks.
        std::optional<std::size_t> copy_sums{};
        std::size_t copy_rows = 0;
    };
    struct Part;

    void add_slot(const Part& part, std::int64_t index, std::size_t first, std::size_t end,
                  Irregularities& found);
    void note_duplicate(const Part& part, const Slot& slot, std::size_t row, Irregularities& found);
    void add_values(const Part& part, std::size_t signal, std::span<const std::size_t> rows,
                    Sums& sums) const;
    [[nodiscard]] double mean_of(std::size_t signal, const Slot& slot) const;

    const Campaign* campaign_;
    const DataSource* source_;
    PeriodGrid grid_;
    bool stamps_at_end_;
    Duration tick_{};
    std::vector<Signal> signals_;
    std::map<std::int64_t, Slot> slots_;  ///< By their places in the grid.
    std::deque<Sums> sums_;
    std::size_t conflicts_ = 0;
    bool is_in_conflict_ = false, is_in_same_file_ = false;  ///< Of the latest duplicates.
};

}  // namespace spinwind::measure
