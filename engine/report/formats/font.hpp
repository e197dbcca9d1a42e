#pragma once

#include <span>

namespace spinwind::report {

/// The TrueType file of DejaVu Sans, which is a part of the program.
[[nodiscard]] std::span<const unsigned char> built_in_font();

}  // namespace spinwind::report
