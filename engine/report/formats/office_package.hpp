#pragma once

#include <string>
#include <string_view>
#include <vector>

/// What workbooks and Word documents have in common: parts, their list and their relations in a zip archive
/// (ECMA-376, part 2).
namespace spinwind::report {

/// `schema` is as in "spreadsheetml/2006/main". `more` are further attributes of the root, each after a
/// space.
[[nodiscard]] std::string xml_part(std::string_view root, std::string_view schema, std::string_view inside,
                                   std::string_view more = "");

inline constexpr std::string_view relation_kinds =
    "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

/// A part that the main part refers to, by "rId" and its place in the list, from 1.
struct OfficePart {
    std::string path;  ///< Below the folder of the main part.
    std::string kind;  ///< As in "styles".
    std::string xml;
};

/// `folder` is as in "xl", and `language` as in "spreadsheetml".
[[nodiscard]] std::string office_package(const std::string& folder, std::string_view language,
                                         const OfficePart& main, const std::vector<OfficePart>& parts);

}  // namespace spinwind::report
