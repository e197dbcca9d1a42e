#pragma once

#include "engine/io/yaml/keys.hpp"

namespace spinwind::measure {

/// The keys that say where a campaign's records are, and which of them count.
void declare_data(KeyTable& table);
void declare_filters(KeyTable& table);

}  // namespace spinwind::measure
