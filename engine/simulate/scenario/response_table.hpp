#pragma once

#include <vector>

#include "engine/core/columns.hpp"
#include "engine/core/curve.hpp"
#include "engine/core/dataset.hpp"
#include "engine/core/error.hpp"

namespace spinwind {

/// A wind tunnel's lateral response, from the columns angle_deg and deviation, in any order of rows.
/// Adds the file to `files_read`. Throws InputError.
[[nodiscard]] Curve read_response_table(const Columns& columns, std::vector<InputFile>& files_read,
                                        Monitor& monitor);

}  // namespace spinwind
