#pragma once

#include <functional>
#include <optional>

#include "engine/measure/records/averaging.hpp"
#include "engine/measure/records/row_steps.hpp"
#include "engine/measure/records/source_reader.hpp"
#include "engine/measure/records/stamps.hpp"
#include "engine/measure/records/turbine_choice.hpp"

namespace spinwind::measure {

/// One source on its way from files to records. Its rows stay in memory until the campaign's period is known.
/// If they are many and quick, they are averaged while they are read, into the period that is likely by then.
class SourceRecords {
public:
    struct Expected {
        std::optional<Duration> period{};
        std::optional<Time> origin{};             ///< Or else the periods follow the source's clock.
        std::string turbine_signal{};             ///< The column that names the turbines, if it is known.
        std::vector<CodeSearch> code_searches{};  ///< By channel, with what they have found so far.
    };

    SourceRecords(const Campaign& campaign, const DataSource& source, Expected expected);
    SourceRecords(const SourceRecords&) = delete;
    SourceRecords& operator=(const SourceRecords&) = delete;
    ~SourceRecords() = default;

    /// Call `add` for each file, and then `end_files`. All throw InputError.
    void add(const TableFile& file);
    void end_files();

    /// The time that its slowest rows stand for. Nothing if they are hours apart.
    [[nodiscard]] std::optional<Duration> step() const { return step_; }
    /// Where the periods of its own rows start, if it has rows of that length.
    [[nodiscard]] std::optional<Time> origin_for(Duration period) const;
    [[nodiscard]] Time midnight() const { return resolver_.midnight(); }

    /// What to read it again with, if what was expected has turned out wrong.
    [[nodiscard]] std::optional<Expected> second_reading(const PeriodGrid& grid) const;

    /// Stamped with the starts of their periods. Throws InputError.
    [[nodiscard]] Records finish(const PeriodGrid& grid, Notes& all_notes);

private:
    SourceReader::Answer take_part(SourceRows& rows);
    void put_in_order(SourceRows& rows, bool are_all);
    void average(const SourceRows& rows);
    void check_steps(Duration period, const SourceNotes& notes) const;
    void move_to_period_starts(SourceRows& rows, const PeriodGrid& grid, const SourceNotes& notes) const;

    const Campaign* campaign_;
    const DataSource* source_;
    Expected expected_;
    SourceReader reader_;
    StampResolver resolver_;
    TurbineChoice turbines_;
    std::optional<Averager> averager_;
    RowOrder order_;  ///< Of the latest part's rows, as they stood in the files.
    std::optional<Duration> usual_step_, step_;
    std::vector<std::pair<Stretch, Location>> stretches_;
    std::optional<Time> slow_stamp_;
    Irregularities irregularities_;
    Tally strays_;
    std::vector<InputFile> files_;
};

}  // namespace spinwind::measure
