#pragma once

#include "engine/core/dataset.hpp"
#include "engine/report/contents/document.hpp"

namespace spinwind::report {

inline constexpr const char* instruments_title = "Instruments and their calibrations";

/// The report's number and client, the instruments, the pictures, and the lines for signatures. Results of
/// any kind may have them.
void add_laboratory_details(const Dataset& results, Document& document);

/// Of the key `report`, as in "client". It is empty if that was not given.
[[nodiscard]] std::string detail_text(const Dataset& results, const std::string& key);

/// As in "Pictures 1 and 3". It is empty if no picture has that subject.
[[nodiscard]] std::string pictures_of(const Dataset& results, const std::string& subject);

}  // namespace spinwind::report
