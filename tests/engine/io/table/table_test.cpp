#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/io/table/table_reader.hpp"
#include "tests/property.hpp"

namespace spinwind::test {
namespace {

std::vector<double> numbers_in(const std::string& bytes) {
    const ScratchFolder folder;
    TableReader table(Columns::of_file(folder.write("t.csv", bytes)), {"u", "v"});
    std::vector<double> numbers;
    while (table.next_row()) numbers.insert(numbers.end(), {table.number(0), table.number(1)});
    return numbers;
}

std::string as_utf16(const std::string& ascii) {
    std::string bytes = "\xff\xfe";
    for (const char letter : ascii) bytes += {letter, '\0'};
    return bytes;
}

}  // namespace

TEST_CASE("a table gives the same numbers however it was saved") {
    for (const std::string& saved : std::vector<std::string>{
             "u,v\n1.5,-2\n3,0.25\n", "u,v\n1.5,-2\n3,0.25", "\xef\xbb\xbfu,v\r\n1.5,-2\r\n3,0.25\r\n",
             "u,v\r1.5,-2\r3,0.25\r", as_utf16("u\tv\r\n1.5\t-2\r\n3\t0.25\r\n"), "u;v\n1,5;-2\n3;0,25\n",
             "u,v\n\"1,5\",-2\n3,\"0,25\"\n", "  u    v\n 1.5  -2\n 3   .25\n", "# u v\n1.5 -2\n3 2.5E-1\n",
             "Mast 7, June\n\n V , U \nm/s,m/s\n-2,1.5\n\n# gust\n0.25,+3\n,\n",
             "u,v,T \260C\n1.5,-2,9\n3,0.25,9\n", "u,v,note\n1.5,\u22122,\"two\nlines, too\"\n3,0.25,\n"}) {
        CAPTURE(saved);
        CHECK(numbers_in(saved) == std::vector<double>{1.5, -2, 3, 0.25});
    }
}

TEST_CASE("a missing value never becomes zero") {
    for (const std::string mark : {"", "NaN", "NA", "\\N", "#N/A"})
        CHECK(std::isnan(numbers_in("u,v\n1,2\n3," + mark + "\n").back()));
}

TEST_CASE("a bad table is refused with its line and the cause") {
    const std::map<std::string, std::string> cases{
        {"", "t.csv:1: the file is empty"},
        {"u,vv\n1,2\n", R"(t.csv:1: there is no column "v". Choose from "u", "vv")"},
        {"u,v,v\n1,2,3\n", "t.csv:1: columns 2 and 3 are both named"},
        {"u,v\n1,2\n3\n", "t.csv:3: the row has 1 cells"},
        {"u,v\n1,2\n3,four\n", R"(t.csv:3: "four" in column "v")"},
        {"u,v\n#DIV/0!,2\n3,4\n", R"(t.csv:2: "#DIV/0!" in column "u")"},
        {"u,v\n1,2\n3,inf\n", R"(t.csv:3: "inf" in column "v")"},
        {"u;v\n1,234;2\n", R"(t.csv:2: the comma in "1,234" may be a decimal mark or a thousands separator)"},
        {"u,v\n1,2\n" + std::string(2 << 20, '7'), "t.csv:3: the row exceeds the limit"}};
    for (const auto& entry : cases) {
        const auto message = refusal([&] { numbers_in(entry.first); });
        CAPTURE(message);
        CHECK(contains(message, entry.second));
    }
}

TEST_CASE("any number survives a table with decimal commas") {
    check_property([] {
        const double value = any_between(-1, 1) * std::pow(10, any_between(-30, 30));
        auto text = fmt::format("u;v\n0.5;{}\n", value);
        std::ranges::replace(text, '.', ',');
        RC_ASSERT(numbers_in(text).back() == value);
    });
}

TEST_CASE("a table that is read in sections has the rows and lines that it has as a whole") {
    const ScratchFolder folder;
    std::string text = "u,note\r\n";
    const std::string padding(500, 'x');
    for (int row = 0; text.size() < table_section_bytes + (1 << 20); ++row)
        text += fmt::format("{},\"{}\r\n{}\"\r\n", row, padding, padding.substr(row % 100));
    text += "Total,5\r\n";
    for (const std::string& saved : {text, as_utf16(text)}) {
        const TableFile file(Columns::of_file(folder.write("t.csv", saved)), TableFile::Reading::in_sections);
        TableReader table(file.open_only(), WantedColumns{{"u"}, 1});
        std::size_t rows = 0;
        bool is_in_order = true;
        while (auto part = table.take_rows(100'000)) {
            for (; part->next_row(); ++rows)
                is_in_order &= part->number(0) == static_cast<double>(rows) && part->line() == 2 * rows + 2;
        }
        CHECK(is_in_order);
        CHECK(2 * rows + 2 == static_cast<std::size_t>(std::ranges::count(text, '\n')));
        CHECK(table.skipped().trailer.first.line == 2 * rows + 2);
        CHECK(file.checksum() == sha256(saved));
    }
}

TEST_CASE("a long table that is rewritten after its first section is refused") {
    const ScratchFolder folder;
    const std::string text = "u\n" + std::string(table_section_bytes + 1000, '\n');
    const TableFile file(Columns::of_file(folder.write("t.csv", text)), TableFile::Reading::in_sections);
    CHECK(file.open_only().start.view.starts_with("u\n"));
    static_cast<void>(folder.write("t.csv", "v" + text));
    CHECK(contains(refusal([&file] { static_cast<void>(file.checksum()); }), "changed while it was read"));
}

TEST_CASE("columns in memory read back exactly, with their gaps and their texts") {
    check_property([] {
        const double value = any_between(-1, 1) * std::pow(10.0, any_between(-300, 300)) / 3;
        TableReader table(
            Columns::in_memory("frame", {{"note, \"quoted\"", std::vector<std::string>{"#1", "a;b", ""}},
                                         {"u", std::vector{value, no_value, 1.234}}}),
            {"u"});
        std::vector<std::string> notes;
        std::vector<double> numbers;
        while (table.next_row()) {
            notes.push_back(table.plain_cell(0));
            numbers.push_back(table.number(0));
        }
        RC_ASSERT((notes == std::vector<std::string>{"#1", "a;b", ""}));
        RC_ASSERT(numbers.at(0) == value && std::isnan(numbers.at(1)) && numbers.at(2) == 1.234);
    });
    const auto uneven = Columns::in_memory("frame", {{"u", std::vector{1.0}}, {"v", std::vector{1.0, 2.0}}});
    CHECK(contains(refusal([&] { const TableReader table(uneven, {"u"}); }),
                   "frame: the column \"v\" has 2 values"));
}

}  // namespace spinwind::test
