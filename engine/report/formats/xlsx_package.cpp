#include "engine/report/formats/xlsx_package.hpp"

#include <fmt/format.h>

#include "engine/io/files/zip_writer.hpp"
#include "engine/report/formats/text.hpp"

namespace spinwind::report {
namespace {

constexpr std::string_view spreadsheet_schema = "spreadsheetml/2006/main";
constexpr std::string_view relations_schema = "package/2006/relationships";
constexpr std::string_view relation_kinds =
    "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

std::string xml_part(std::string_view root, std::string_view schema, std::string_view inside) {
    return fmt::format(R"(<?xml version="1.0" encoding="UTF-8" standalone="yes"?>)"
                       "\n"
                       R"(<{0} xmlns="http://schemas.openxmlformats.org/{1}"{2}>{3}</{0}>)",
                       root, schema,
                       root == "workbook" ? fmt::format(R"( xmlns:r="{}")", relation_kinds) : "", inside);
}

std::string part_relation(std::size_t number, std::string_view kind, std::string_view target) {
    return fmt::format(R"(<Relationship Id="rId{}" Type="{}/{}" Target="{}"/>)", number, relation_kinds, kind,
                       target);
}

std::string part_type(std::string_view path, std::string_view kind) {
    return fmt::format(
        R"(<Override PartName="/xl/{}" )"
        R"(ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.{}+xml"/>)",
        path, kind);
}

}  // namespace

std::string xlsx_package(const XlsxParts& parts) {
    std::vector<ZipEntry> entries;
    std::string relations;
    std::string types =
        R"(<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>)"
        R"(<Default Extension="xml" ContentType="application/xml"/>)" +
        part_type("workbook.xml", "sheet.main");
    const auto add = [&](const std::string& path, std::string_view kind, std::string_view root,
                         std::string_view inside) {
        entries.push_back({"xl/" + path, xml_part(root, spreadsheet_schema, inside)});
        relations += part_relation(entries.size(), kind, path);
        types += part_type(path, kind);
    };

    std::string book = "<bookViews><workbookView/></bookViews><sheets>";
    for (const auto& sheet : parts.sheets) {
        const std::size_t number = entries.size() + 1;
        book +=
            fmt::format(R"(<sheet name="{0}" sheetId="{1}" r:id="rId{1}"/>)", xml_text(sheet.name), number);
        add(fmt::format("worksheets/sheet{}.xml", number), "worksheet", "worksheet", sheet.xml);
    }
    book += "</sheets>";
    add("styles.xml", "styles", "styleSheet", parts.styles);
    add("sharedStrings.xml", "sharedStrings", "sst", parts.shared_strings);

    // Programs that guess a file's type look for these names at its start.
    entries.insert(entries.begin(),
                   {{"[Content_Types].xml", xml_part("Types", "package/2006/content-types", types)},
                    {"_rels/.rels", xml_part("Relationships", relations_schema,
                                             part_relation(1, "officeDocument", "xl/workbook.xml"))},
                    {"xl/_rels/workbook.xml.rels", xml_part("Relationships", relations_schema, relations)},
                    {"xl/workbook.xml", xml_part("workbook", spreadsheet_schema, book)}});
    return zip_archive_of(entries);
}

}  // namespace spinwind::report
