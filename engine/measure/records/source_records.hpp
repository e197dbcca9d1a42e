#pragma once

#include <optional>

#include "engine/measure/records/fleet_rows.hpp"

namespace spinwind::measure {

/// One source on its way from files to records: those of one turbine, or of each turbine of a fleet.
class SourceRecords {
public:
    using Expected = FleetRows::Expected;

    SourceRecords(const Campaign& campaign, const DataSource& source, Expected expected);
    SourceRecords(const SourceRecords&) = delete;
    SourceRecords& operator=(const SourceRecords&) = delete;
    ~SourceRecords() = default;

    /// Call `add` for each file, and then `end_files`. All throw InputError.
    void add(const TableFile& file);
    void end_files();

    /// It gives the source's step and clock.
    [[nodiscard]] const RowPath& path() const { return fleet_ ? fleet_->leading_path() : *path_; }
    /// Null unless the source names turbines.
    [[nodiscard]] const FleetRows* fleet() const { return fleet_.get(); }

    /// What to read it again with, if what was expected has turned out wrong.
    [[nodiscard]] std::optional<Expected> second_reading(const PeriodGrid& grid) const;

    /// Call this once, or in a fleet once for each turbine. Throws InputError.
    [[nodiscard]] Records finish(const PeriodGrid& grid, Notes& notes, const std::string& turbine = "");

private:
    SourceReader::Answer take_part(SourceRows& rows);

    const DataSource* source_;
    SourceReader reader_;
    std::unique_ptr<RowPath> path_;
    std::unique_ptr<FleetRows> fleet_;  ///< In its place.
    std::vector<InputFile> files_;
};

}  // namespace spinwind::measure
