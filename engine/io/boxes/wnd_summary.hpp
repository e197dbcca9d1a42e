#pragma once

#include <filesystem>
#include <string>

#include "mann/box/wnd.hpp"

/// The .sum file beside a Bladed .wnd file. OpenFAST looks in it for some words, in a fixed order.
namespace spinwind {

[[nodiscard]] std::string wnd_summary_text(const mann::WndSummary& summary, const mann::RotorFrame& frame,
                                           const mann::Grid& grid);

/// Throws InputError.
[[nodiscard]] mann::WndSummary read_wnd_summary(const std::filesystem::path& file);

}  // namespace spinwind
