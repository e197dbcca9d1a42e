#include <fmt/format.h>

#include "engine/report/formats/formats.hpp"
#include "engine/report/formats/office_package.hpp"
#include "engine/report/formats/text.hpp"

/// WordprocessingML (ECMA-376, part 1, chapter 17). Lengths are in twentieths of a point, and the sizes of
/// letters in half points.
namespace spinwind::report {
namespace {

std::string word_part(std::string_view root, std::string_view inside) {
    return xml_part(root, "wordprocessingml/2006/main", inside,
                    fmt::format(R"( xmlns:r="{}")", relation_kinds));
}

std::string paragraph_style(const char* id, const char* name, const std::string& paragraph,
                            const std::string& letters) {
    return fmt::format(
        R"(<w:style w:type="paragraph" w:styleId="{}"><w:name w:val="{}"/><w:basedOn w:val="Normal"/>)"
        "<w:qFormat/><w:pPr>{}</w:pPr><w:rPr>{}</w:rPr></w:style>",
        id, name, paragraph, letters);
}

std::string word_spacing(int before, int after) {
    return fmt::format(R"(<w:spacing w:before="{}" w:after="{}"/>)", before, after);
}

std::string letter_size(int size) {
    return fmt::format(R"(<w:sz w:val="{}"/>)", size);
}

/// pandoc looks for these names. "Compact" is for the cells of tables, and for lists.
std::string pandoc_styles() {
    const auto heading = [](int level, int space_before, int size) {
        return paragraph_style(fmt::format("Heading{}", level).c_str(),
                               fmt::format("heading {}", level).c_str(),
                               fmt::format(R"(<w:keepNext/>{}<w:outlineLvl w:val="{}"/>)",
                                           word_spacing(space_before, 80), level - 1),
                               "<w:b/>" + letter_size(size));
    };
    const std::string typewriter =
        R"(<w:rFonts w:ascii="Courier New" w:hAnsi="Courier New"/>)" + letter_size(16);
    return fmt::format(
        R"(<w:docDefaults><w:rPrDefault><w:rPr><w:rFonts w:ascii="Arial" w:hAnsi="Arial" w:cs="Arial"/>{0})"
        R"(<w:lang w:val="en-GB"/></w:rPr></w:rPrDefault></w:docDefaults>)"
        R"(<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/><w:qFormat/></w:style>)"
        R"({1}<w:style w:type="character" w:styleId="VerbatimChar"><w:name w:val="Verbatim Char"/><w:rPr>{2}</w:rPr></w:style>)"
        R"(<w:style w:type="character" w:styleId="Hyperlink"><w:name w:val="Hyperlink"/><w:rPr><w:b/></w:rPr></w:style>)"
        R"(<w:style w:type="table" w:default="1" w:styleId="Table"><w:name w:val="Table"/><w:tblPr><w:tblBorders>)"
        R"(<w:top {3}/><w:bottom {3}/><w:insideH w:val="single" w:sz="2" w:color="CCCCCC"/></w:tblBorders>)"
        R"(<w:tblCellMar><w:left w:w="60" w:type="dxa"/><w:right w:w="60" w:type="dxa"/></w:tblCellMar></w:tblPr>)"
        R"(<w:tblStylePr w:type="firstRow"><w:tcPr><w:tcBorders><w:bottom {3}/></w:tcBorders>)"
        R"(<w:vAlign w:val="bottom"/></w:tcPr></w:tblStylePr></w:style>)",
        letter_size(20),
        paragraph_style("BodyText", "Body Text", word_spacing(80, 80), "") +
            paragraph_style("FirstParagraph", "First Paragraph", word_spacing(80, 80), "") +
            paragraph_style("Compact", "Compact", word_spacing(20, 20), letter_size(16)) +
            paragraph_style("SourceCode", "Source Code", "", typewriter) +
            paragraph_style("Footer", "footer", R"(<w:tabs><w:tab w:val="right" w:pos="9866"/></w:tabs>)",
                            letter_size(16)) +
            heading(1, 0, 36) + heading(2, 360, 26) + heading(3, 240, 20),
        typewriter, R"(w:val="single" w:sz="8" w:color="000000")");
}

std::string word_footer(const std::string& text) {
    const auto words = [](const std::string& plain) {
        return fmt::format(R"(<w:r><w:t xml:space="preserve">{}</w:t></w:r>)", xml_text(plain));
    };
    const auto field = [&words](const char* name) {
        return fmt::format(R"(<w:fldSimple w:instr="{}">{}</w:fldSimple>)", name, words("1"));
    };
    return fmt::format(R"(<w:p><w:pPr><w:pStyle w:val="Footer"/></w:pPr>{}<w:r><w:tab/></w:r>{}</w:p>)",
                       words(text), words("Page ") + field("PAGE") + words(" of ") + field("NUMPAGES"));
}

}  // namespace

std::string word_styles(const Document& document) {
    constexpr const char* a4_page =
        R"(<w:body><w:p/><w:sectPr><w:footerReference w:type="default" r:id="rId2"/><w:pgSz w:w="11906" w:h="16838"/>)"
        R"(<w:pgMar w:top="1020" w:right="1020" w:bottom="1134" w:left="1020" w:header="567" w:footer="567" w:gutter="0"/>)"
        "</w:sectPr></w:body>";
    std::vector<OfficePart> parts;
    parts.push_back({"styles.xml", "styles", word_part("w:styles", pandoc_styles())});
    parts.push_back({"footer1.xml", "footer", word_part("w:ftr", word_footer(document.page_footer))});
    return office_package("word", "wordprocessingml",
                          {"document.xml", "document.main", word_part("w:document", a4_page)}, parts);
}

}  // namespace spinwind::report
