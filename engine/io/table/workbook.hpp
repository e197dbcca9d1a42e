#pragma once

#include <string>
#include <string_view>

namespace spinwind {

/// The first sheet of an xlsx file as text with tabs, a line for each row and dates in ISO 8601. FreeXL 1.0
/// reads only the older xls format. Throws InputError, which names `source`.
[[nodiscard]] std::string workbook_text(std::string_view bytes, const std::string& source);

}  // namespace spinwind
