#pragma once

#include "engine/measure/campaign/campaign_terms.hpp"
#include "engine/measure/records/notes.hpp"
#include "engine/measure/transfer/transfer_function.hpp"

namespace spinwind::measure {

/// A user's term as a row like those of `term_table`. Reads its table, if it has one. Throws InputError.
[[nodiscard]] Term users_term(const ExtraTerm& extra, Notes& notes);

/// A term of the spinner's speed may be in a stored function already. Only the user knows if it is the same
/// error.
void warn_of_terms_counted_twice(const Campaign& campaign, const TransferFunction& stored, Notes& notes);

}  // namespace spinwind::measure
