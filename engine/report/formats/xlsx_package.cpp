#include "engine/report/formats/xlsx_package.hpp"

#include <fmt/format.h>

#include "engine/report/formats/office_package.hpp"
#include "engine/report/formats/text.hpp"

namespace spinwind::report {

std::string xlsx_package(const XlsxParts& parts) {
    constexpr std::string_view schema = "spreadsheetml/2006/main";
    std::vector<OfficePart> listed;
    std::string book = "<bookViews><workbookView/></bookViews><sheets>";
    for (const auto& sheet : parts.sheets) {
        const std::size_t number = listed.size() + 1;
        book +=
            fmt::format(R"(<sheet name="{0}" sheetId="{1}" r:id="rId{1}"/>)", xml_text(sheet.name), number);
        listed.push_back({fmt::format("worksheets/sheet{}.xml", number), "worksheet",
                          xml_part("worksheet", schema, sheet.xml)});
    }
    listed.push_back({"styles.xml", "styles", xml_part("styleSheet", schema, parts.styles)});
    listed.push_back({"sharedStrings.xml", "sharedStrings", xml_part("sst", schema, parts.shared_strings)});
    book = xml_part("workbook", schema, book + "</sheets>", fmt::format(R"( xmlns:r="{}")", relation_kinds));
    return office_package("xl", "spreadsheetml", {"workbook.xml", "sheet.main", book}, listed);
}

}  // namespace spinwind::report
