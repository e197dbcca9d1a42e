#pragma once

#include <optional>

#include "engine/measure/records/averaging.hpp"
#include "engine/measure/records/row_steps.hpp"
#include "engine/measure/records/source_reader.hpp"
#include "engine/measure/records/stamps.hpp"
#include "engine/measure/records/turbine_choice.hpp"

namespace spinwind::measure {

/// The rows of a source, or of one turbine in it, on their way to records. They stay in memory until the
/// campaign's period is known. If they are many and quick, they are averaged while they are read, into the
/// period that is likely by then.
class RowPath {
public:
    struct Expected {
        std::optional<Duration> period{};
        std::optional<Time> origin{};             ///< Or else the periods follow the source's clock.
        std::string turbine_signal{};             ///< The column that names the turbines, if it is known.
        std::vector<CodeSearch> code_searches{};  ///< By channel, with what they have found so far.
    };

    RowPath(const Campaign& campaign, const DataSource& source, const SourceReader& reader,
            Expected expected);

    /// Offer it the rows whenever they have grown large, and then give it the last ones. Both throw
    /// InputError.
    SourceReader::Answer take_part(SourceRows& rows);
    void end_rows(SourceRows& rows);

    void assume(DateOrder order) { resolver_.assume(order); }

    /// The times of the first and of the last row.
    [[nodiscard]] Period span() const { return span_; }
    [[nodiscard]] std::size_t kept_rows() const { return irregularities_.kept; }
    /// The time that its slowest rows stand for. Nothing if they are hours apart.
    [[nodiscard]] std::optional<Duration> step() const { return step_; }
    /// Where the periods of its own rows start, if it has rows of that length.
    [[nodiscard]] std::optional<Time> origin_for(Duration period) const;
    [[nodiscard]] Time midnight() const { return resolver_.midnight(); }

    /// What to read it again with, if what was expected has turned out wrong.
    [[nodiscard]] std::optional<Expected> second_reading(const PeriodGrid& grid) const;

    /// Of those last rows. They are stamped with the starts of their periods. Throws InputError.
    [[nodiscard]] Records finish(SourceRows& rows, const PeriodGrid& grid, const SourceNotes& notes);

private:
    void put_in_order(SourceRows& rows, bool are_all);
    void average(const SourceRows& rows);
    void check_steps(Duration period, const SourceNotes& notes) const;
    void move_to_period_starts(SourceRows& rows, const PeriodGrid& grid, const SourceNotes& notes) const;

    const Campaign* campaign_;
    const DataSource* source_;
    const SourceReader* reader_;
    Expected expected_;
    std::vector<ChannelLog> logs_;  ///< Of what is found after the reading.
    StampResolver resolver_;
    TurbineChoice turbines_;
    std::optional<Averager> averager_;
    RowOrder order_;  ///< Of the latest part's rows, as they stood in the files.
    std::optional<Duration> usual_step_, step_;
    std::vector<std::pair<Stretch, Location>> stretches_;
    std::optional<Time> slow_stamp_;
    Irregularities irregularities_;
    Tally strays_;
    Period span_{Time::max(), Time::min()};
};

}  // namespace spinwind::measure
