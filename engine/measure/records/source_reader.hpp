#pragma once

#include <exception>
#include <functional>
#include <map>
#include <optional>

#include "engine/measure/records/row_batch.hpp"

namespace spinwind::measure {

/// Reads a source's files one by one, into rows with their values in the standard units.
class SourceReader {
public:
    enum class Answer { taken, soon, not_wanted };
    using Offer = std::function<Answer(SourceRows&)>;

    /// `offer` gets the rows whenever they have grown large, and may take them.
    SourceReader(const DataSource& source, double rated_power, Offer offer);

    /// A file without a table is passed over. Throws InputError for any other mistake.
    void add(const TableFile& file);

    /// Those that `offer` has not taken. Throws InputError if there were none at all.
    [[nodiscard]] SourceRows& last_rows();

    [[nodiscard]] bool stamps_at_end() const { return source_mark_ == 1; }
    [[nodiscard]] const std::vector<ChannelLog>& channels() const { return channels_; }
    /// Of the file that is being read, as far as its size tells.
    [[nodiscard]] std::size_t rows_to_come() const { return rows_to_come_; }
    /// By the numbers that the rows have.
    [[nodiscard]] const std::vector<std::string>& turbines() const { return turbines_.all(); }

    /// What was recognised, converted and left out.
    void report(const SourceNotes& notes) const;

private:
    void add_sheets(TableBytes bytes);
    void add_table(TableReader& table);
    [[nodiscard]] FileColumn column_of(const TableReader& table, std::size_t channel_index);
    [[nodiscard]] double stamp_mark_of(const TableReader& table, const StampColumn& stamps);
    void note_form(const TableReader& table, const FileLayout& layout);
    void append_turbines(const RowBatch& batch);
    void append(RowBatch& batch, std::size_t rows_to_come);

    const DataSource* source_;
    double rated_power_;
    Offer offer_;
    SourceRows rows_;
    std::size_t rows_read_ = 0, rows_to_come_ = 0, offered_at_;
    bool keeps_all_ = false;
    std::vector<ChannelLog> channels_;
    TurbineNames turbines_;
    std::optional<double> source_mark_;
    std::exception_ptr first_without_table_;
    SkippedLines skipped_;
    Tally unstamped_, unnamed_, without_table_, other_tables_, other_sheets_, toa5_, other_mark_, other_zone_;
    std::map<std::string, Tally> forms_;  ///< By their descriptions.
};

}  // namespace spinwind::measure
