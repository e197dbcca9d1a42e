#include "engine/measure/records/source_records.hpp"

namespace spinwind::measure {

SourceRecords::SourceRecords(const Campaign& campaign, const DataSource& source, Expected expected)
    : source_(&source),
      reader_(source, campaign.turbine.rated_power, [this](SourceRows& rows) { return take_part(rows); }) {
    const RowPath::Expected& of_any_turbine = expected[""];
    if (source.turbine_column.empty()) {
        path_ = std::make_unique<RowPath>(campaign, source, reader_, of_any_turbine);
    } else {
        fleet_ = std::make_unique<FleetRows>(campaign, source, reader_, std::move(expected));
    }
}

void SourceRecords::add(const TableFile& file) {
    reader_.add(file);
    files_.push_back(file.input_file());
}

SourceReader::Answer SourceRecords::take_part(SourceRows& rows) {
    if (!fleet_) return path_->take_part(rows);
    fleet_->take_part(rows);
    return SourceReader::Answer::taken;
}

void SourceRecords::end_files() {
    fleet_ ? fleet_->end_rows(reader_.last_rows()) : path_->end_rows(reader_.last_rows());
}

std::optional<SourceRecords::Expected> SourceRecords::second_reading(const PeriodGrid& grid) const {
    if (fleet_) return fleet_->second_reading(grid);
    const auto expected = path_->second_reading(grid);
    return expected ? std::optional(Expected{{"", *expected}}) : std::nullopt;
}

Records SourceRecords::finish(const PeriodGrid& grid, Notes& notes, const std::string& turbine) {
    const SourceNotes own{notes, source_->name};
    Records records =
        fleet_ ? fleet_->finish(turbine, grid, own) : path_->finish(reader_.last_rows(), grid, own);
    notes.files.insert(notes.files.end(), files_.begin(), files_.end());
    return records;
}

}  // namespace spinwind::measure
