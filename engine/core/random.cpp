#include "engine/core/random.hpp"

#include "mann/simd/threefry.hpp"

namespace spinwind {

std::array<std::uint64_t, 4> RandomStream::words(std::uint64_t item, std::uint64_t part) const {
    return mann::threefry<std::uint64_t>({item, part, 0, 0}, key());
}

}  // namespace spinwind
