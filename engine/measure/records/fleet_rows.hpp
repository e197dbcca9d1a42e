#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/measure/records/row_path.hpp"

namespace spinwind::measure {

/// Hands the rows of a fleet's source to their turbines. A turbine's rows then go the way that they would in
/// a file of their own, and a mistake in them concerns that turbine alone.
class FleetRows {
public:
    /// By the turbines' names. The empty name stands for all others.
    using Expected = std::map<std::string, RowPath::Expected>;

    FleetRows(const Campaign& campaign, const DataSource& source, const SourceReader& reader,
              Expected expected)
        : campaign_(&campaign), source_(&source), reader_(&reader), expected_(std::move(expected)) {}

    void take_part(const SourceRows& rows);
    /// Throws InputError if no turbine is left.
    void end_rows(const SourceRows& rows);

    [[nodiscard]] const std::vector<std::string>& names() const { return reader_->turbines(); }

    /// Of the turbines that the filters keep. A span is empty if its rows have a mistake.
    [[nodiscard]] std::map<std::string, Period> spans() const;

    /// That of the turbine whose step and clock stand for the source.
    [[nodiscard]] const RowPath& leading_path() const;

    /// As those of RowPath. `finish` may run for several turbines at once, and frees the rows.
    [[nodiscard]] std::optional<Expected> second_reading(const PeriodGrid& grid) const;
    [[nodiscard]] Records finish(const std::string& turbine, const PeriodGrid& grid,
                                 const SourceNotes& notes);

private:
    struct Turbine {
        /// GCC may destroy an aggregate's inner members twice. See tools/double_cleanups.py.
        explicit Turbine(std::string own_name) : name(std::move(own_name)) {}

        std::string name;
        std::unique_ptr<RowPath> path;  ///< Null if the filters leave the turbine out.
        SourceRows rows;
        std::size_t offered_at = 0, latest_file = SIZE_MAX;
        std::string mistake;

        [[nodiscard]] bool is_sound() const { return path && mistake.empty(); }
    };

    [[nodiscard]] bool is_kept(const std::string& name, bool are_all_known) const;
    void note_date_order(const SourceRows& rows);
    void hand_out(const SourceRows& rows);
    void take_rows(const SourceRows& rows, const RowOrder& own, Turbine& turbine) const;
    void for_sound_turbines(const std::function<void(Turbine&)>& work);

    const Campaign* campaign_;
    const DataSource* source_;
    const SourceReader* reader_;
    Expected expected_;
    std::vector<Turbine> turbines_;  ///< By the reader's numbers.
    std::size_t earlier_files_ = 0;  ///< Before the first of the latest part.
    std::optional<DateOrder> date_order_;
    bool have_orders_conflicted_ = false;
};

}  // namespace spinwind::measure
