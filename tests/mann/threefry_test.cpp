#include "mann/simd/threefry.hpp"

#if __has_include(<Random123/threefry.h>)
#define R123_USE_SSE 0  // the headers of its other generators are large
#include <Random123/threefry.h>
#endif

#include "tests/property.hpp"

namespace spinwind::test {

// The answers are those of Random123 1.14, the library of Threefry's authors.
TEST_CASE("Threefry gives the known answers") {
    using Narrow = mann::FourWords<std::uint32_t>;
    constexpr Narrow narrow_ones{~0U, ~0U, ~0U, ~0U};
    CHECK(mann::threefry(Narrow{}, {}) == Narrow{0x9c6ca96a, 0xe17eae66, 0xfc10ecd4, 0x5256a7d8});
    CHECK(mann::threefry(narrow_ones, narrow_ones) == Narrow{0x2a881696, 0x57012287, 0xf6c7446e, 0xa16a6732});
    CHECK(mann::threefry(Narrow{1, 2, 3, 4}, {5, 6, 7, 8}) ==
          Narrow{0x32af697f, 0x7fac35cb, 0xaa26adb1, 0x4c055ef9});

    using Wide = mann::FourWords<std::uint64_t>;
    constexpr Wide wide_ones{~0ULL, ~0ULL, ~0ULL, ~0ULL};
    CHECK(mann::threefry(Wide{}, {}) ==
          Wide{0x09218ebde6c85537, 0x55941f5266d86105, 0x4bd25e16282434dc, 0xee29ec846bd2e40b});
    CHECK(mann::threefry(wide_ones, wide_ones) ==
          Wide{0x29c24097942bba1b, 0x0371bbfb0f6f4e11, 0x3c231ffa33f83a1c, 0xcd29113fde32d168});
    CHECK(mann::threefry(Wide{1, 2, 3, 4}, {5, 6, 7, 8}) ==
          Wide{0xa4d42014247619c6, 0x1cb15bd7481b4cc9, 0xa0df3c3685e740cd, 0xd3585cdd51045663});
}

#if __has_include(<Random123/threefry.h>)
namespace {

template <class Word, class Reference>
void compare_threefry() {
    check_property([] {
        const auto any_words = rc::gen::resize(rc::kNominalSize, rc::gen::arbitrary<mann::FourWords<Word>>());
        const auto counter = *any_words;
        const auto key = *any_words;
        const auto theirs = Reference()({{counter[0], counter[1], counter[2], counter[3]}},
                                        {{key[0], key[1], key[2], key[3]}});
        const mann::FourWords<Word> expected{theirs[0], theirs[1], theirs[2], theirs[3]};
        RC_ASSERT(mann::threefry(counter, key) == expected);
    });
}

}  // namespace

TEST_CASE("Threefry agrees with Random123 for any counter and key") {
    compare_threefry<std::uint32_t, r123::Threefry4x32>();
    compare_threefry<std::uint64_t, r123::Threefry4x64>();
}
#endif

}  // namespace spinwind::test
