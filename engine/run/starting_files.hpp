#pragma once

#include <filesystem>
#include <spinwind/monitor.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "engine/io/yaml/keys.hpp"

namespace spinwind {

/// One file of an example that users start from.
struct StartingFile {
    std::string_view name, text;
};

/// Writes the example's YAML file as `file`, or into that folder as KIND.yaml. Its data go beside it, and so
/// does the JSON Schema that its first line points editors to. Returns the YAML file's path. Throws
/// InputError if one of the example's files is there already with other contents.
std::filesystem::path write_starting_files(const std::string& kind, const std::vector<StartingFile>& example,
                                           const KeyTable& keys, std::filesystem::path file,
                                           Monitor& monitor);

}  // namespace spinwind
