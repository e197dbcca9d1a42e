#include "engine/core/version.hpp"

#include "commit.hpp"

namespace spinwind {

std::string program_version() {
    return SPINWIND_VERSION "+" SPINWIND_COMMIT;
}

}  // namespace spinwind
