#include "engine/io/table/text_sections.hpp"

#include <utility>

#include "engine/io/table/table_header.hpp"

namespace spinwind {

TextSections::TextSections(TableBytes bytes, std::vector<std::string> expected)
    : source_(bytes.name),
      decoder_(bytes.start.view, source_, CodePages::detect, std::move(expected)),
      unread_(std::move(bytes.start)),
      rest_(std::move(bytes.rest)) {}

SharedBytes TextSections::next(std::string_view kept, std::size_t first_line) {
    SharedBytes section = unread_;
    if (std::exchange(has_started_, true)) {
        const std::size_t known = kept.size() + unread_.view.size();
        const auto buffer = section.allocate(known + table_section_bytes);
        kept.copy(buffer.data(), kept.size());
        unread_.view.copy(buffer.data() + kept.size(), unread_.view.size());
        const std::size_t count = rest_->read(buffer.subspan(known));
        section.view = section.view.substr(0, known + count);
        if (count < table_section_bytes) rest_.reset();
    }
    auto fresh = section.view.substr(kept.size());
    const std::size_t length = has_more() ? decoder_.whole_lines(fresh) : fresh.size();
    if (length == 0) check_record_size(fresh.size(), 0, source_, first_line);
    unread_ = SharedBytes(std::string(fresh.substr(length)));
    fresh = fresh.substr(0, length);
    section.view = section.view.substr(0, kept.size() + length);
    if (decoder_.is_decoded(fresh)) return section;
    return SharedBytes(std::move(decoder_.decode(fresh, first_line).insert(0, kept)));
}

}  // namespace spinwind
