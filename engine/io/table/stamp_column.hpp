#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/core/time_zone.hpp"
#include "engine/io/table/row_stamp.hpp"
#include "engine/io/table/table_reader.hpp"

namespace spinwind {

struct StampSettings {
    std::string format = "auto";           ///< Or unix, unix_ms, excel, or codes such as "%Y %j %H%M".
    TimeZone zone{};                       ///< Settles abbreviations such as CST.
    std::string format_key{}, zone_key{};  ///< The settings that state them, for messages.
    bool are_events = false;  ///< The rows come when something happens, and so may be days apart.
};

/// Reads the times in one or more columns of a table. Its first rows decide what kind of time they hold.
class StampColumn {
public:
    /// `column_indices` are those of the columns in the table. Throws InputError if their numbers are
    /// ambiguous.
    StampColumn(const TableReader& reader, std::vector<std::size_t> column_indices, StampSettings settings);

    /// Nothing if the row has no time. Throws InputError if it has something else. Any thread may call it.
    [[nodiscard]] std::optional<RowStamp> read(const TableReader& table) const;

    /// Of the stamps without an offset: the place that they name, or else the settings' zone.
    [[nodiscard]] const TimeZone& zone() const { return settings_.zone; }
    /// As in "Unix seconds". Empty for dates that are written out.
    [[nodiscard]] std::string kind() const;
    /// Whether the first rows say how they stand to UTC.
    [[nodiscard]] bool names_zone() const { return names_zone_; }

private:
    enum class Count { none, unix_s, unix_ms, unix_us, unix_ns, excel_days };
    using Rows = std::vector<TableReader>;

    [[nodiscard]] static Count stated_count(const std::string& format);
    [[nodiscard]] static Count fine_count(double number);
    void find_count(const Rows& rows);
    void find_pair(const Rows& rows);
    void find_parts(const Rows& rows);
    void find_zone_and_rounding(const Rows& rows);
    [[nodiscard]] std::optional<WrittenTime> counted_time(const TableReader& table, std::size_t index) const;
    [[nodiscard]] std::optional<WrittenTime> time_of_day(const TableReader& table) const;
    [[nodiscard]] std::optional<WrittenTime> date_and_time(const TableReader& table) const;
    [[nodiscard]] std::optional<WrittenTime> written_time(const TableReader& table,
                                                          std::string& joined) const;
    [[nodiscard]] Duration offset_of_zone(const WrittenTime& written, const TableReader& table) const;
    [[nodiscard]] std::string text_of(const TableReader& table) const;

    std::vector<std::size_t> column_indices_;
    StampSettings settings_;
    std::string codes_, place_name_;
    Count count_ = Count::none;
    Duration rounding_ = std::chrono::seconds(1);
    bool has_day_fractions_ = false, has_day_of_year_ = false, names_zone_ = false;
    std::size_t time_digits_ = 0;
    Time day_of_times_{};  ///< The date that a spreadsheet gives to its times of day.
};

}  // namespace spinwind
