#include "engine/io/table/workbook_parts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "engine/core/words.hpp"
#include "engine/io/table/table_file.hpp"
#include "engine/io/table/table_header.hpp"

namespace spinwind {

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
    XmlWalk xml(visit);
    std::vector<char> chunk(1 << 16);
    std::size_t chunks_in_one_element = 0;  // Expat reads an unfinished tag again with each chunk
    for (std::size_t count = 1; count > 0 && !is_done;) {
        chunks_in_one_element = xml.has_ended_an_element() ? 0 : chunks_in_one_element + 1;
        count = file->read(chunk);
        if (chunks_in_one_element * chunk.size() > 4 * max_line_bytes ||
            !xml.read({chunk.data(), count}, count == 0))
            fail_as_damaged_archive(source_);
    }
}

}  // namespace spinwind
