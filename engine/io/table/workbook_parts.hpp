#pragma once

#include <string>

#include "engine/io/files/packed.hpp"
#include "engine/io/files/xml.hpp"

namespace spinwind {

/// The XML parts of an xlsx file. All functions throw InputError, which names `source`.
class WorkbookParts {
public:
    WorkbookParts(const SharedBytes& bytes, std::string source)
        : source_(std::move(source)), zip_(bytes, source_) {}

    [[nodiscard]] bool has(const std::string& part) const { return zip_.find(part) != nullptr; }

    /// How large a part, or the text that is made of it, may become.
    [[nodiscard]] std::size_t allowed_bytes(const std::string& part) const;

    /// It may end early once `is_done`.
    void walk(const std::string& part, const XmlVisitor& visit, const bool& is_done = false) const;

private:
    [[nodiscard]] const ZipArchive::Member& member(const std::string& part) const;

    std::string source_;
    ZipArchive zip_;
};

}  // namespace spinwind
