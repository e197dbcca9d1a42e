#pragma once

#include <map>
#include <memory>
#include <set>

#include "engine/measure/records/source_records.hpp"

namespace spinwind::measure {

/// All sources of a campaign. Their records are of the same period: `averaging_s`, or else the slowest
/// source's step.
class Sources {
public:
    /// Reads the files. Throws InputError.
    explicit Sources(const Campaign& campaign);

    /// The names of a fleet's turbines, each with the times of its first and last rows.
    [[nodiscard]] const std::map<std::string, Period>& turbines() const { return turbines_; }

    /// Also those that the filters leave out.
    [[nodiscard]] const std::set<std::string>& names_in_files() const { return names_in_files_; }

    /// The records of all sources, joined on time. Call this once, or in a fleet once for each turbine, on
    /// any thread. Throws InputError.
    [[nodiscard]] Records take_records(Notes& notes, const std::string& turbine = "");

private:
    /// Of a source that serves every turbine of a fleet.
    struct Shared {
        Records records;
        KeptNotes notes;
    };

    const Campaign* campaign_;
    std::vector<std::unique_ptr<SourceRecords>> sources_;
    std::map<std::size_t, Shared> shared_;  ///< By the places of their sources.
    std::map<std::string, Period> turbines_;
    std::set<std::string> names_in_files_;
    PeriodGrid grid_;
};

}  // namespace spinwind::measure
