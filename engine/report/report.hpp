#pragma once

#include <string>

#include "engine/io/dataset.hpp"

namespace spinwind::report {

/// The page for results of any kind; a PageMaker.
[[nodiscard]] std::string html_page(const Dataset& results);

}  // namespace spinwind::report
