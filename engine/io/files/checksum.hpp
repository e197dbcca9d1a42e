#pragma once

#include <string>
#include <string_view>

namespace spinwind {

/// A file that a result depends on.
struct InputFile {
    std::string path, sha256;
};

/// In hexadecimal, as sha256sum prints it.
[[nodiscard]] std::string sha256(std::string_view bytes);

}  // namespace spinwind
