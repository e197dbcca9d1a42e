#pragma once

#include <string>

namespace spinwind {

/// The release and the commit that it was built from, as in "0.1.0+3f2a9c1d04be".
[[nodiscard]] std::string program_version();

}  // namespace spinwind
