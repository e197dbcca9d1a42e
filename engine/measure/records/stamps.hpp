#pragma once

#include "engine/measure/records/source_rows.hpp"

namespace spinwind::measure {

/// Turns a source's stamps into UTC, one part of its rows after the other.
class StampResolver {
public:
    explicit StampResolver(const DataSource& source);

    /// For rows whose own dates leave the order open, where other rows of the source have shown it.
    void assume(DateOrder order) {
        if (!clock_.date_order) clock_.date_order = order;
        is_order_proven_ |= clock_.date_order == order;
    }

    /// False while the order of day and month is open, or the rows end in the hour that comes twice.
    [[nodiscard]] bool can_resolve(const SourceRows& rows) const;
    /// Gives the rows their times, on the corrected clock. Throws InputError.
    void resolve(SourceRows& rows);

    [[nodiscard]] const SourceClock& clock() const { return clock_; }
    /// A moment at which the source's clock showed midnight.
    [[nodiscard]] Time midnight() const { return midnight_.value_or(Time{}); }

    void report(const SourceNotes& notes) const;

private:
    [[nodiscard]] std::optional<DateOrder> shared_order(const SourceRows& rows);
    void convert(SourceRows& rows, std::size_t first, const SourceRows::File& file);

    const DataSource* source_;
    SourceClock clock_;
    std::optional<Time> midnight_;
    Time latest_twofold_ = Time::min();
    bool is_order_proven_ = false;
    std::string guessed_in_;  ///< The file in which the order is only likely.
};

}  // namespace spinwind::measure
