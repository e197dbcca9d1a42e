#pragma once

#include <string>
#include <vector>

#include "engine/report/contents/document.hpp"

namespace spinwind::report {

/// A figure, a table or a picture.
struct OutlineItem {
    std::string label;  ///< As in "Figure 3".
    std::string title;

    [[nodiscard]] std::string heading() const { return label + ". " + title; }
};

/// A section with the numbers of its items, which count on through the whole report.
struct OutlineSection {
    const Section* section;
    std::vector<OutlineItem> figures{}, tables{}, pictures{};

    /// In the order in which they are shown.
    [[nodiscard]] std::vector<OutlineItem> items() const;
};

/// It points into the document.
[[nodiscard]] std::vector<OutlineSection> outline_of(const Document& document);

}  // namespace spinwind::report
