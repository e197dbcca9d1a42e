#include <limits>

#include "engine/io/files/zip_writer.hpp"
#include "engine/io/table/workbook.hpp"
#include "engine/report/formats/xlsx_book.hpp"
#include "mann/simd/threads.hpp"
#include "tests/property.hpp"

namespace spinwind::test {
namespace {

using report::XlsxBook;

XlsxBook book_of_one_row(const report::Cells& cells, const std::string& name = "Sheet") {
    XlsxBook book;
    book.add_sheet(name, {});
    book.add_row(cells, XlsxBook::Style::body);
    return book;
}

std::string zip_member(const std::string& archive, const std::string& name) {
    const ZipArchive zip(SharedBytes(archive), "test.zip");
    const auto* member = zip.find(name);
    REQUIRE(member != nullptr);
    std::string bytes(member->bytes, '\0');
    REQUIRE(zip.open(*member)->read(bytes) == bytes.size());
    return bytes;
}

}  // namespace

TEST_CASE("a zip archive gives back any bytes") {
    check_property([] {
        const auto bytes = *rc::gen::arbitrary<std::string>();
        RC_ASSERT(zip_member(zip_archive_of({{"first", "1"}, {"a/b", bytes}}), "a/b") == bytes);
    });
}

TEST_CASE("a workbook is read back with its name, texts and numbers") {
    const report::Cells cells{{"<a> & \"b\""}, {"0.12", 0.123456789012345}, {"=1+1"}};
    const Workbook read(SharedBytes(book_of_one_row(cells, "a/b & [c] " + std::string(40, 'd')).bytes()),
                        "test");
    REQUIRE(read.sheets().size() == 1);
    CHECK(read.sheets()[0].name == "a b &  c  " + std::string(20, 'd') + "…");
    const auto text = read.text_of(read.sheets()[0]);
    CHECK(contains(text.text, "<a> & "));
    CHECK(contains(text.text, "\t0.123456789012345\t=1+1"));
    CHECK(text.uncalculated.empty());
}

TEST_CASE("a workbook keeps as text what Excel would change or refuse") {
    const report::Cells cells{{"_x0041_"},
                              {" a\x1b\n\n"},
                              {"inf", std::numeric_limits<double>::infinity()},
                              {std::string(40'000, 'x')}};
    const auto texts = zip_member(book_of_one_row(cells).bytes(), "xl/sharedStrings.xml");
    CHECK(contains(texts, ">_x005F_x0041_<"));
    CHECK(contains(texts, "\"preserve\"> a\\x1b\n<"));
    CHECK(contains(texts, ">inf<"));
    CHECK(contains(texts, ">" + std::string(15'999, 'x') + "…<"));
}

TEST_CASE("a sheet has Excel's columns and rows, and no more") {
    XlsxBook book = book_of_one_row(report::Cells(16'384));
    const auto sheet = zip_member(book.bytes(), "xl/worksheets/sheet1.xml");
    for (const std::string place : {"Z1", "AA1", "ZZ1", "AAA1", "XFD1"})
        CHECK(contains(sheet, "<c r=\"" + place + "\""));
    CHECK(contains(refusal([] { book_of_one_row(report::Cells(16'385)); }), "Choose another format"));

    const auto add_row = [&book] { book.add_row({}, XlsxBook::Style::body); };
    for (int rows = 1; rows < 1'048'576; ++rows) add_row();
    CHECK(contains(refusal(add_row), "1048576 rows"));
}

TEST_CASE("the writing of a workbook can be stopped") {
    const XlsxBook book = book_of_one_row({});
    const mann::StopCheck stop = [] { throw Stopped("Stopped."); };
    CHECK_THROWS_AS(mann::run_on_threads(1, stop, [] { book_of_one_row({}); }), Stopped);
    CHECK_THROWS_AS(mann::run_on_threads(1, stop, [&book] { static_cast<void>(book.bytes()); }), Stopped);
}

}  // namespace spinwind::test
