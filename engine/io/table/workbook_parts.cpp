#include "engine/io/table/workbook_parts.hpp"

#include <expat.h>
#include <fmt/format.h>

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "engine/core/words.hpp"
#include "engine/io/table/table_file.hpp"
#include "engine/io/table/table_header.hpp"

namespace spinwind {
namespace {

struct XmlWalk {
    XML_Parser parser;
    const XmlVisitor* visit;
    std::vector<XmlElement> open{1};
    std::size_t ended = 0;  ///< Elements so far.

    static std::string local(std::string_view name) { return std::string(name.substr(name.find(':') + 1)); }
    static void start(void* walk, const char* name, const char** attributes) {
        auto& element = static_cast<XmlWalk*>(walk)->open.emplace_back(XmlElement{local(name), {}, {}});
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

}  // namespace

const ZipArchive::Member& WorkbookParts::member(const std::string& part) const {
    if (!has(part)) fail_as_damaged_archive(source_);
    return *zip_.find(part);
}

std::size_t WorkbookParts::allowed_bytes(const std::string& part) const {
    constexpr std::size_t always_allowed = 8 << 20;
    return std::clamp(largest_packing_ratio * member(part).packed_bytes, always_allowed, max_table_bytes);
}

void WorkbookParts::walk(const std::string& part, const XmlVisitor& visit, const bool& is_done) const {
    if (member(part).bytes > allowed_bytes(part)) {
        throw InputError(
            {source_},
            fmt::format("this workbook of {} unpacks to more than {}, which is too large for a file "
                        "of its size. If it really holds a table, save that as CSV.",
                        size_text(static_cast<double>(zip_.bytes())),
                        size_text(static_cast<double>(allowed_bytes(part)))));
    }
    const auto file = zip_.open(member(part));
    const std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser(XML_ParserCreate(nullptr),
                                                                              XML_ParserFree);
    XmlWalk state{parser.get(), &visit};
    XML_SetUserData(parser.get(), &state);
    XML_SetElementHandler(parser.get(), XmlWalk::start, XmlWalk::end);
    XML_SetCharacterDataHandler(parser.get(), XmlWalk::text);
    XML_SetStartDoctypeDeclHandler(parser.get(), XmlWalk::refuse);
    std::vector<char> chunk(1 << 16);
    std::size_t chunks_in_one_element = 0;  // Expat reads an unfinished tag again with each chunk
    for (std::size_t count = 1; count > 0 && !is_done;) {
        chunks_in_one_element = std::exchange(state.ended, 0) > 0 ? 0 : chunks_in_one_element + 1;
        count = file->read(chunk);
        if (state.open.size() > 100 || chunks_in_one_element * chunk.size() > 4 * max_line_bytes ||
            XML_Parse(parser.get(), chunk.data(), static_cast<int>(count), count == 0 ? 1 : 0) !=
                XML_STATUS_OK)
            fail_as_damaged_archive(source_);
    }
}

}  // namespace spinwind
