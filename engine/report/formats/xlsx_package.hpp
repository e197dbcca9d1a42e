#pragma once

#include <string>
#include <vector>

namespace spinwind::report {

/// A workbook's XML. Each text is what stands inside the root element of its part.
struct XlsxParts {
    struct Sheet {
        std::string name;  ///< Plain text.
        std::string xml;
    };

    std::vector<Sheet> sheets;
    std::string styles, shared_strings;
};

/// The bytes of the file.
[[nodiscard]] std::string xlsx_package(const XlsxParts& parts);

}  // namespace spinwind::report
