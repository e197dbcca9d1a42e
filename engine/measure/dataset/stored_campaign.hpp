#pragma once

#include "engine/core/dataset.hpp"

namespace spinwind::measure {

/// Results of the first release do not describe themselves fully. This adds what they lack, and leaves newer
/// results as they are. Throws std::out_of_range for results that lack more.
void complete_campaign(Dataset& results);

/// Also after they were completed, or saved again.
[[nodiscard]] inline bool is_of_first_release(const Dataset& results) {
    return !results.has("f1_records");
}

}  // namespace spinwind::measure
