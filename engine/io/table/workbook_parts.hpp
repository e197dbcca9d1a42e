#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>

#include "engine/io/files/packed.hpp"

namespace spinwind {

/// An XML element that has just ended. Names are without their namespace.
struct XmlElement {
    std::string name, text;
    std::map<std::string, std::string, std::less<>> attributes;

    [[nodiscard]] std::string operator[](std::string_view key) const {
        const auto found = attributes.find(key);
        return found == attributes.end() ? "" : found->second;
    }
};

/// Gets an element and its parent's name, and returns false to give up.
using XmlVisitor = std::function<bool(const XmlElement&, const std::string&)>;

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
