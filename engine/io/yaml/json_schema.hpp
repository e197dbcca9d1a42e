#pragma once

#include <string>

#include "engine/io/yaml/keys.hpp"

namespace spinwind {

/// A JSON Schema (draft 7), with which editors complete and check a YAML file. It asks for the usual
/// spellings, where spinwind also takes others, and it cannot know the rules that tie one key to another.
[[nodiscard]] std::string json_schema(const KeyTable& table);

}  // namespace spinwind
