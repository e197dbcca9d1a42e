#include "engine/core/random.hpp"

#include <Random123/threefry.h>

namespace spinwind {

std::array<std::uint64_t, 4> RandomStream::words(std::uint64_t item, std::uint64_t part) const {
    const threefry4x64_ctr_t counter{{item, part, 0, 0}};
    const threefry4x64_key_t key{{seed, static_cast<std::uint64_t>(purpose), index, 0}};
    const auto block = threefry4x64(counter, key);
    return {block[0], block[1], block[2], block[3]};
}

}  // namespace spinwind
