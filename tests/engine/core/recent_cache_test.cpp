#include "engine/core/recent_cache.hpp"

#include "tests/support.hpp"

namespace spinwind::test {

TEST_CASE("a cache drops what was used longest ago, and keeps the last value however large") {
    RecentCache<int> cache(10);
    int made = 0;
    const auto get = [&](const char* key, std::size_t bytes) {
        return cache.get(key, [&] { return std::pair(++made, bytes); });
    };
    const std::vector found{get("a", 4), get("b", 4),  get("a", 4),  get("c", 4), get("a", 4),
                            get("b", 4), get("d", 99), get("d", 99), get("b", 4)};
    CHECK(found == std::vector{1, 2, 1, 3, 1, 4, 5, 5, 6});
}

}  // namespace spinwind::test
