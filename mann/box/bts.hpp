#pragma once

#include "mann/box/full_field.hpp"

/// TurbSim's full-field files (Jonkman 2009).
namespace spinwind::mann {

void write_bts(const Box& box, const RotorFrame& frame, const ByteSink& write);

/// Throws std::invalid_argument, with the cause, if the bytes are not a whole file of this kind.
[[nodiscard]] FullField read_bts(std::string_view bytes);

}  // namespace spinwind::mann
