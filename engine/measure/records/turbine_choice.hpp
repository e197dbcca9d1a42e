#pragma once

#include <map>
#include <string>

#include "engine/measure/records/source_rows.hpp"

namespace spinwind::measure {

/// Where a source holds several turbines, a filter on their names must act before the rows become records.
/// Such a filter is known by its column: that differs between the rows that have the same time.
class TurbineChoice {
public:
    TurbineChoice(const Campaign& campaign, const DataSource& source)
        : campaign_(&campaign), source_(&source) {}

    /// For a column that is known to name the turbines.
    void choose_by(const std::string& signal) { others_[signal]; }

    /// Takes the other turbines' rows out of `sorted`.
    void apply(const SourceRows& rows, RowOrder& sorted);

    /// Throws InputError with the names that there are.
    [[noreturn]] void fail_as_empty(const Records& records) const;

    void report(const SourceNotes& notes) const;

private:
    const Campaign* campaign_;
    const DataSource* source_;
    std::map<std::string, Tally> others_;  ///< By the signal that names them.
};

}  // namespace spinwind::measure
