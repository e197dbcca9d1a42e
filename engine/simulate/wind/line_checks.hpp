#pragma once

#include <spinwind/mann.hpp>
#include <spinwind/monitor.hpp>
#include <string>
#include <vector>

#include "mann/generate/constraints.hpp"

namespace spinwind {

/// Warns of measured lines that a free box of the model would hardly ever have. `names` are the lines'.
void warn_of_unlikely_lines(const mann::Constraints& constraints, const std::vector<std::string>& names,
                            const mann::Model& model, Monitor& monitor);

/// Warns if the box misses a sample that lies on one of its points by more than 1e-4 m/s.
void warn_of_missed_lines(const mann::Box& box, const mann::Constraints& constraints,
                          const std::vector<std::string>& names, Monitor& monitor);

}  // namespace spinwind
