#include "engine/io/table/workbook.hpp"

#include <expat.h>
#include <fmt/format.h>
#include <zip.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <memory>
#include <utility>
#include <vector>

#include "engine/core/error.hpp"
#include "engine/core/time.hpp"
#include "engine/core/words.hpp"
#include "engine/io/table/number.hpp"
#include "engine/io/table/table_reader.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind {
namespace {

/// An XML element that has just ended. Names are without their namespace.
struct Element {
    std::string name, text;
    std::map<std::string, std::string, std::less<>> attributes;

    [[nodiscard]] std::string operator[](std::string_view key) const {
        const auto found = attributes.find(key);
        return found == attributes.end() ? "" : found->second;
    }
};

/// Gets an element and its parent's name, and returns false to give up.
using Visitor = std::function<bool(const Element&, const std::string&)>;

struct XmlWalk {
    XML_Parser parser;
    const Visitor* visit;
    std::vector<Element> open{1};
    std::size_t ended = 0;  ///< Elements so far.

    static std::string local(std::string_view name) { return std::string(name.substr(name.find(':') + 1)); }
    static void start(void* walk, const char* name, const char** attributes) {
        auto& element = static_cast<XmlWalk*>(walk)->open.emplace_back(Element{local(name), {}, {}});
        for (; *attributes != nullptr; attributes += 2)
            element.attributes[local(attributes[0])] = attributes[1];
    }
    static void text(void* walk, const char* letters, int count) {
        static_cast<XmlWalk*>(walk)->open.back().text.append(letters, count);
    }
    static void end(void* pointer, const char* /*name*/) {
        auto& walk = *static_cast<XmlWalk*>(pointer);
        if (!(*walk.visit)(walk.open.back(), walk.open[walk.open.size() - 2].name))
            XML_StopParser(walk.parser, XML_FALSE);
        walk.open.pop_back();
        ++walk.ended;
    }

    /// No workbook has a document type, whose entities could multiply its text.
    static void refuse(void* walk, const char* /*name*/, const char* /*system*/, const char* /*public_id*/,
                       int /*has_subset*/) {
        XML_StopParser(static_cast<XmlWalk*>(walk)->parser, XML_FALSE);
    }
};

class Archive {
public:
    Archive(std::string_view bytes, std::string source)
        : source_(std::move(source)), file_bytes_(bytes.size()) {
        zip_source_t* data = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
        zip_.reset(zip_open_from_source(data, ZIP_RDONLY, nullptr));
        if (!zip_) zip_source_free(data);
        if (!zip_ || !has("xl/workbook.xml")) fail();
    }

    /// How large a part, or the text that is made of it, may become. The zip format itself allows about
    /// 1,000 times the packed size.
    [[nodiscard]] std::size_t allowed_bytes(const std::string& part) const {
        constexpr std::size_t always_allowed = 8 << 20;
        constexpr std::size_t largest_ratio = 100;
        const std::size_t packed = std::min<std::size_t>(sizes_of(part).comp_size, file_bytes_);
        return std::clamp(largest_ratio * packed, always_allowed, max_table_bytes);
    }

    [[noreturn]] void fail_as_too_large(const std::string& part) const {
        throw InputError(
            {source_},
            fmt::format("this workbook of {} unpacks to more than {}, which is too large for a file "
                        "of its size. If it really holds a table, save that as CSV.",
                        size_text(static_cast<double>(file_bytes_)),
                        size_text(static_cast<double>(allowed_bytes(part)))));
    }

    [[nodiscard]] bool has(const std::string& part) const {
        return zip_name_locate(zip_.get(), part.c_str(), 0) >= 0;
    }

    void walk(const std::string& part, const Visitor& visit) const {
        const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file(zip_fopen(zip_.get(), part.c_str(), 0),
                                                                      zip_fclose);
        const std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser(XML_ParserCreate(nullptr),
                                                                                  XML_ParserFree);
        if (!file) fail();
        const std::size_t stated_bytes = sizes_of(part).size;
        if (stated_bytes > allowed_bytes(part)) fail_as_too_large(part);
        XmlWalk state{parser.get(), &visit};
        XML_SetUserData(parser.get(), &state);
        XML_SetElementHandler(parser.get(), XmlWalk::start, XmlWalk::end);
        XML_SetCharacterDataHandler(parser.get(), XmlWalk::text);
        XML_SetStartDoctypeDeclHandler(parser.get(), XmlWalk::refuse);
        std::vector<char> chunk(1 << 16);
        std::size_t chunks_in_one_element = 0;  // Expat reads an unfinished tag again with each chunk
        for (zip_int64_t count = 1, total = 0; count > 0; total += count) {
            mann::check_stop();
            chunks_in_one_element = std::exchange(state.ended, 0) > 0 ? 0 : chunks_in_one_element + 1;
            count = zip_fread(file.get(), chunk.data(), chunk.size());
            if (count < 0 || std::cmp_greater(total + count, stated_bytes) || state.open.size() > 100 ||
                chunks_in_one_element * chunk.size() > 4 * max_line_bytes ||
                XML_Parse(parser.get(), chunk.data(), static_cast<int>(count), count == 0 ? 1 : 0) !=
                    XML_STATUS_OK)
                fail();
        }
    }

private:
    [[nodiscard]] zip_stat_t sizes_of(const std::string& part) const {
        zip_stat_t sizes{};
        if (zip_stat(zip_.get(), part.c_str(), 0, &sizes) != 0) fail();
        return sizes;
    }

    [[noreturn]] void fail() const {
        throw InputError({source_},
                         "this archive is not an xlsx workbook, or it is damaged or beyond the limits of a "
                         "table. Unpack it, or save it as CSV.");
    }

    std::string source_;
    std::size_t file_bytes_;
    std::unique_ptr<zip_t, decltype(&zip_discard)> zip_{nullptr, zip_discard};
};

enum class Shown { plain, time, percent };

Shown shown_by(std::string_view format) {
    char closing = 0;
    for (std::size_t i = 0; i < format.size(); ++i) {
        if (closing != 0) {
            if (format[i] == closing) closing = 0;
        } else if (format[i] == '"' || format[i] == '[') {
            closing = format[i] == '"' ? '"' : ']';
        } else if (format[i] == '\\') {
            ++i;
        } else if (std::string_view("ydhsYDHS").find(format[i]) != std::string_view::npos) {
            return Shown::time;
        } else if (format[i] == '%') {
            return Shown::percent;
        }
    }
    return Shown::plain;
}

/// What a sheet's cells refer to.
struct Book {
    std::string sheet;
    std::chrono::sys_days epoch = std::chrono::year(1899) / 12 / 30;
    std::vector<std::string> strings;
    std::vector<Shown> styles;
};

void find_sheet(const Archive& archive, Book& book) {
    std::string id;
    archive.walk("xl/workbook.xml", [&](const Element& element, const std::string& /*parent*/) {
        if (element.name == "sheet" && id.empty() && element["state"].find("idden") == std::string::npos)
            id = element["id"];
        if (element["date1904"] == "1" || element["date1904"] == "true")
            book.epoch = std::chrono::year(1904) / 1 / 1;
        return true;
    });
    archive.walk("xl/_rels/workbook.xml.rels", [&](const Element& element, const std::string& /*parent*/) {
        const std::string target = element["Target"];
        if (element["Id"] == id) book.sheet = target.starts_with('/') ? target.substr(1) : "xl/" + target;
        return true;
    });
}

void read_shared_parts(const Archive& archive, Book& book) {
    std::string text;
    const Visitor strings = [&](const Element& element, const std::string& parent) {
        if (element.name == "t" && parent != "rPh") text += element.text;
        if (element.name == "si") book.strings.push_back(std::exchange(text, {}));
        return true;
    };
    std::map<std::string, Shown> formats{{"9", Shown::percent}, {"10", Shown::percent}};
    for (const int built_in : {14, 15, 16, 17, 18, 19, 20, 21, 22, 45, 46, 47})
        formats[std::to_string(built_in)] = Shown::time;
    const Visitor styles = [&](const Element& element, const std::string& parent) {
        if (parent == "numFmts") formats[element["numFmtId"]] = shown_by(element["formatCode"]);
        if (parent == "cellXfs") book.styles.push_back(formats[element["numFmtId"]]);
        return true;
    };
    if (archive.has("xl/sharedStrings.xml")) archive.walk("xl/sharedStrings.xml", strings);
    if (archive.has("xl/styles.xml")) archive.walk("xl/styles.xml", styles);
}

std::size_t index_in(const std::string& text) {
    return static_cast<std::size_t>(std::clamp(parse_number(text).value_or(0), 0.0, 1e9));
}

std::string cell_text(const Book& book, const Element& cell, std::string value) {
    const std::size_t style = index_in(cell["s"]);
    const double number =
        cell["t"].empty() || cell["t"] == "n" ? parse_number(value).value_or(no_value) : no_value;
    const Shown shown = style < book.styles.size() ? book.styles[style] : Shown::plain;
    if (!std::isnan(number) && shown == Shown::percent) return fmt::format("{:.15g}%", 100 * number);
    if (cell["t"] == "b") return value == "1" ? "TRUE" : "FALSE";
    if (std::abs(number) < 1e6 && shown == Shown::time) {
        const Time time =
            book.epoch + std::chrono::round<std::chrono::milliseconds>(duration_of(number * 86400));
        value = time_text(time, decimals_for(time.time_since_epoch()));
        value.pop_back();  // a workbook's times have no zone
    }
    if (cell["t"] == "s" && index_in(value) < book.strings.size()) value = book.strings[index_in(value)];
    std::ranges::replace_if(
        value, [](char letter) { return letter == '\t' || letter == '\n' || letter == '\r'; }, ' ');
    std::ranges::replace(value, '"', '\'');
    return value;
}

/// From 1, as "B7" gives 2; 0 if the cell does not say.
std::size_t column_of(std::string_view reference) {
    std::size_t column = 0;
    for (const char letter : reference.substr(0, 3)) {
        if (letter >= 'A' && letter <= 'Z') column = 26 * column + (letter - 'A' + 1);
    }
    return column;
}

}  // namespace

std::string workbook_text(std::string_view bytes, const std::string& source) {
    constexpr std::size_t most_rows = 1 << 20;
    const Archive archive(bytes, source);
    Book book;
    find_sheet(archive, book);
    read_shared_parts(archive, book);
    std::string text;
    std::string value;
    std::vector<std::string> cells;
    std::size_t rows = 0;
    std::size_t width = 0;  // a sheet leaves out the empty cells at the end of a row
    // Shared texts and empty cells cost nothing in the file, so the text has a limit of its own.
    const std::size_t allowed = archive.allowed_bytes(book.sheet);
    std::size_t cell_bytes = 0;
    archive.walk(book.sheet, [&](const Element& element, const std::string& parent) {
        if (element.name == "v" || (element.name == "t" && parent != "rPh")) value += element.text;
        if (element.name == "c") {
            cells.resize(std::max(column_of(element["r"]), cells.size() + 1));
            cells.back() = cell_text(book, element, std::exchange(value, {}));
            cell_bytes += cells.back().size();
        }
        if (element.name == "row") {
            for (++rows; rows < std::min(index_in(element["r"]), most_rows); ++rows) text += '\n';
            cells.resize(width = std::max({width, cells.size(), std::size_t{1}}));
            for (const auto& cell : std::exchange(cells, {})) text += cell + '\t';
            text.back() = '\n';
        }
        return std::max(text.size(), cell_bytes) <= allowed && rows <= most_rows &&
               cells.size() <= max_table_columns;
    });
    return text;
}

}  // namespace spinwind
