#include "engine/io/table/workbook.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <set>
#include <tuple>

#include "engine/core/statistics.hpp"
#include "engine/core/words.hpp"
#include "engine/io/table/number.hpp"
#include "engine/io/table/table_header.hpp"

namespace spinwind {
namespace {

CellStyle shown_by(std::string_view format) {
    char closing = 0;
    for (std::size_t i = 0; i < format.size(); ++i) {
        if (closing != 0) {
            if (format[i] == closing) closing = 0;
        } else if (format[i] == '"' || format[i] == '[') {
            closing = format[i] == '"' ? '"' : ']';
        } else if (format[i] == '\\') {
            ++i;
        } else if (std::string_view("ydhsYDHS").find(format[i]) != std::string_view::npos) {
            return CellStyle::time;
        } else if (format[i] == '%') {
            return CellStyle::percent;
        }
    }
    return CellStyle::plain;
}

std::size_t index_in(const std::string& text) {
    return static_cast<std::size_t>(std::clamp(parse_number(text).value_or(0), 0.0, 1e9));
}

/// From 1, as "B7" gives 2; 0 if the cell does not say.
std::size_t column_of(std::string_view reference) {
    std::size_t column = 0;
    for (const char letter : reference.substr(0, 3)) {
        if (letter >= 'A' && letter <= 'Z') column = 26 * column + (letter - 'A' + 1);
    }
    return column;
}

bool is_true(const std::string& attribute) {
    return attribute == "1" || attribute == "true";
}

/// Programs that write formulas but cannot work them out store no value, or 0 and a request to calculate.
struct FormulaValues {
    std::vector<SheetText::Place> absent, zero;
    std::set<std::size_t> calculated_columns;

    void add(SheetText::Place place, const std::string& type, const std::optional<std::string>& value) {
        if (!value || (value->empty() && type != "str")) return absent.push_back(place);
        if (*value == "0") return zero.push_back(place);
        calculated_columns.insert(place.second);
    }

    [[nodiscard]] std::vector<SheetText::Place> uncalculated(bool asks_for_calculation) const {
        auto places = absent;
        for (const auto& place : zero) {
            if (asks_for_calculation && !calculated_columns.contains(place.second)) places.push_back(place);
        }
        std::ranges::sort(places);
        return places;
    }
};

}  // namespace

Workbook::Workbook(const SharedBytes& bytes, const std::string& source) : parts_(bytes, source) {
    find_sheets();
    if (sheets_.empty())
        throw NoTable({source}, "the workbook has charts only, and no sheet with cells. Check the file.");
    read_shared_parts();
}

void Workbook::find_sheets() {
    std::map<std::string, std::string> worksheets;  // by their ids; a chart's sheet is of another type
    parts_.walk("xl/_rels/workbook.xml.rels", [&](const XmlElement& element, const std::string& /*parent*/) {
        const std::string target = element["Target"];
        if (!element["Type"].ends_with("chartsheet") && !element["Type"].ends_with("dialogsheet"))
            worksheets[element["Id"]] = target.starts_with('/') ? target.substr(1) : "xl/" + target;
        return true;
    });
    parts_.walk("xl/workbook.xml", [&](const XmlElement& element, const std::string& /*parent*/) {
        constexpr std::size_t most_sheets = 1000;
        if (element.name == "sheet" && worksheets.contains(element["id"]))
            sheets_.push_back({element["name"], worksheets[element["id"]],
                               element["state"].find("idden") != std::string::npos});
        if (is_true(element["date1904"])) epoch_ = std::chrono::year(1904) / 1 / 1;
        asks_for_calculation_ |= is_true(element["fullCalcOnLoad"]);
        return sheets_.size() <= most_sheets;
    });
}

void Workbook::read_shared_parts() {
    std::string text;
    const XmlVisitor strings = [&](const XmlElement& element, const std::string& parent) {
        if (element.name == "t" && parent != "rPh") text += element.text;
        if (element.name == "si") strings_.push_back(std::exchange(text, {}));
        return true;
    };
    std::map<std::string, CellStyle> formats{{"9", CellStyle::percent}, {"10", CellStyle::percent}};
    // From 27 to 36 and from 50 on, they are those of Chinese, Japanese and Korean.
    for (const int built_in : {14, 15, 16, 17, 18, 19, 20, 21, 22, 27, 28, 29, 30, 31, 32, 33,
                               34, 35, 36, 45, 46, 47, 50, 51, 52, 53, 54, 55, 56, 57, 58})
        formats[std::to_string(built_in)] = CellStyle::time;
    const XmlVisitor styles = [&](const XmlElement& element, const std::string& parent) {
        if (parent == "numFmts") formats[element["numFmtId"]] = shown_by(element["formatCode"]);
        if (parent == "cellXfs") styles_.push_back(formats[element["numFmtId"]]);
        return true;
    };
    if (parts_.has("xl/sharedStrings.xml")) parts_.walk("xl/sharedStrings.xml", strings);
    if (parts_.has("xl/styles.xml")) parts_.walk("xl/styles.xml", styles);
}

std::string Workbook::cell_text(const XmlElement& cell, std::string value) const {
    const std::size_t style = index_in(cell["s"]);
    const double number =
        cell["t"].empty() || cell["t"] == "n" ? parse_number(value).value_or(no_value) : no_value;
    const CellStyle shown = style < styles_.size() ? styles_[style] : CellStyle::plain;
    if (!std::isnan(number) && shown == CellStyle::percent) return fmt::format("{:.15g}%", 100 * number);
    if (cell["t"] == "b") return value == "1" ? "TRUE" : "FALSE";
    if (std::abs(number) < 3e6 && shown == CellStyle::time) {
        const Duration since_epoch =
            std::chrono::round<std::chrono::milliseconds>(duration_of(number * 86400));
        value = time_text(epoch_ + since_epoch, decimals_for(since_epoch));
        value.pop_back();  // a workbook's times have no zone
        if (since_epoch == std::chrono::days(1)) return "24:00:00";
        return number >= 0 && number < 1 ? value.substr(value.find('T') + 1) : value;
    }
    if (cell["t"] == "s" && index_in(value) < strings_.size()) value = strings_[index_in(value)];
    std::ranges::replace_if(
        value, [](char letter) { return letter == '\t' || letter == '\n' || letter == '\r'; }, ' ');
    if (value.find('"') == std::string::npos) return value;
    replace_all(value, "\"", "\"\"");
    return '"' + value + '"';
}

SheetText Workbook::text_of(const Sheet& sheet, std::size_t enough_rows) const {
    constexpr std::size_t most_rows = 1 << 20;
    std::string text;
    std::optional<std::string> value;
    std::vector<std::string> cells;
    std::size_t rows = 0;
    std::size_t width = 0;  // a sheet leaves out the empty cells at the end of a row
    // Shared texts and empty cells cost nothing in the file, so the text has a limit of its own.
    const std::size_t allowed = parts_.allowed_bytes(sheet.part);
    std::size_t cell_bytes = 0;
    bool has_formula = false;
    bool is_done = false;
    std::vector<std::tuple<std::size_t, std::string, std::optional<std::string>>> row_formulas;
    FormulaValues formulas;
    const XmlVisitor visit = [&](const XmlElement& element, const std::string& parent) {
        if (element.name == "v" || (element.name == "t" && parent != "rPh"))
            (value ? *value : value.emplace()) += element.text;
        has_formula |= element.name == "f" && parent == "c";
        if (element.name == "c") {
            cells.resize(std::max(column_of(element["r"]), cells.size() + 1));
            if (std::exchange(has_formula, false))
                row_formulas.emplace_back(cells.size() - 1, element["t"], value);
            cells.back() = cell_text(element, std::exchange(value, {}).value_or(""));
            cell_bytes += cells.back().size();
        }
        if (element.name == "row") {
            for (++rows; rows < std::min(index_in(element["r"]), most_rows); ++rows) text += '\n';
            for (const auto& [column, type, stored] : std::exchange(row_formulas, {}))
                formulas.add({rows, column}, type, stored);
            cells.resize(width = std::max({width, cells.size(), std::size_t{1}}));
            for (const auto& cell : std::exchange(cells, {})) text += cell + '\t';
            text.back() = '\n';
            is_done = rows >= enough_rows;
        }
        return std::max(text.size(), cell_bytes) <= allowed && rows <= most_rows &&
               cells.size() <= max_table_columns;
    };
    parts_.walk(sheet.part, visit, is_done);
    return {std::move(text), formulas.uncalculated(asks_for_calculation_)};
}

}  // namespace spinwind
