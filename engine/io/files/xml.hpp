#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <string_view>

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

/// Gets an element and its parent's name, and returns false to give up. It must not throw.
using XmlVisitor = std::function<bool(const XmlElement&, const std::string&)>;

/// Hands the elements of a document to a visitor. A document type is refused, as its entities could multiply
/// the text.
class XmlWalk {
public:
    /// `encoding` overrides the one that the document declares.
    explicit XmlWalk(XmlVisitor visit, const char* encoding = nullptr);

    /// The document's next piece, of less than 2 GiB. False if it is not well formed, if it is nested too
    /// deeply, or if the visitor gave up.
    [[nodiscard]] bool read(std::string_view piece, bool is_last);

    /// In the latest piece.
    [[nodiscard]] bool has_ended_an_element() const;
    /// Of the element that is visited, or of the fault.
    [[nodiscard]] std::size_t line() const;
    [[nodiscard]] std::string fault() const;

private:
    struct State;
    std::shared_ptr<State> state_;
};

}  // namespace spinwind
