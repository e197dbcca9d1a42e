#pragma once

#include "engine/measure/campaign/campaign_terms.hpp"
#include "engine/measure/records/notes.hpp"

namespace spinwind::measure {

/// A user's term as a row like those of `term_table`. Reads its table, if it has one. Throws InputError.
[[nodiscard]] Term users_term(const ExtraTerm& extra, Notes& notes);

}  // namespace spinwind::measure
