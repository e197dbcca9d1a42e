#pragma once

#include <vector>

#include "engine/validate/check.hpp"

namespace spinwind::validate {

/// The checks of docs/validate.md, on each kernel target of this CPU. A check that fails is no error: the
/// attribute "verdict" of the record is then "fail". Throws Stopped.
[[nodiscard]] Dataset validate(Monitor& monitor, std::size_t threads = 0);

/// Its two parts.
[[nodiscard]] std::vector<Check> all_checks();
[[nodiscard]] Dataset run_checks(const std::vector<Check>& checks, Monitor& monitor, std::size_t threads = 0);

}  // namespace spinwind::validate
