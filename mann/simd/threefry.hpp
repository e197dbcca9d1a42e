#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <utility>

/// Threefry-4×32 and Threefry-4×64 with 20 rounds, from Salmon, Moraes, Dror and Shaw (2011), "Parallel
/// random numbers: as easy as 1, 2, 3". It is the block cipher Threefish with fewer rounds and no tweak. All
/// of it is inlined and unrolled, so that the compiler can vectorise a loop over counters.
namespace spinwind::mann {

template <class Word>
using FourWords = std::array<Word, 4>;

namespace threefry_steps {

/// `rotations` are those of the two mixes of a round, and repeat after eight rounds.
template <class Word>
struct Constants;

template <>
struct Constants<std::uint32_t> {
    static constexpr std::uint32_t parity = 0x1bd11bda;
    static constexpr std::array<std::pair<int, int>, 8> rotations{
        {{10, 26}, {11, 21}, {13, 27}, {23, 5}, {6, 20}, {17, 11}, {25, 10}, {18, 20}}};
};

template <>
struct Constants<std::uint64_t> {
    static constexpr std::uint64_t parity = 0x1bd11bdaa9fc1a22;
    static constexpr std::array<std::pair<int, int>, 8> rotations{
        {{14, 16}, {52, 57}, {23, 40}, {5, 37}, {25, 33}, {46, 12}, {58, 22}, {32, 32}}};
};

template <int Rotation, class Word>
[[gnu::always_inline]] constexpr void mix(Word& sum, Word& rotated) {
    sum += rotated;
    rotated = std::rotl(rotated, Rotation) ^ sum;
}

template <std::size_t Number, class Word>
[[gnu::always_inline]] constexpr void add_subkey(FourWords<Word>& state, const std::array<Word, 5>& keys) {
    state[0] += keys[Number % 5];
    state[1] += keys[(Number + 1) % 5];
    state[2] += keys[(Number + 2) % 5];
    state[3] += keys[(Number + 3) % 5] + Word{Number};
}

/// The cipher swaps words 1 and 3 after each round. Here they stay in place, and change partners instead.
template <std::size_t Round, class Word, class... States>
[[gnu::always_inline]] constexpr void play_round(const std::array<Word, 5>& keys, States&... states) {
    constexpr auto rotations = Constants<Word>::rotations[Round % 8];
    constexpr std::size_t partner = Round % 2 == 0 ? 1 : 3;
    (mix<rotations.first>(states[0], states[partner]), ...);
    (mix<rotations.second>(states[2], states[4 - partner]), ...);
    if constexpr (Round % 4 == 3) (add_subkey<Round / 4 + 1>(states, keys), ...);
    if constexpr (Round + 1 < 20) play_round<Round + 1>(keys, states...);
}

}  // namespace threefry_steps

/// Turns each counter into its four random words. They advance together, so that none waits for its own last
/// step.
template <class Word, class... Counters>
[[gnu::always_inline]] constexpr void threefry_in_place(const FourWords<Word>& key, Counters&... counters) {
    const std::array<Word, 5> keys{
        key[0], key[1], key[2], key[3],
        threefry_steps::Constants<Word>::parity ^ key[0] ^ key[1] ^ key[2] ^ key[3]};
    (threefry_steps::add_subkey<0>(counters, keys), ...);
    threefry_steps::play_round<0>(keys, counters...);
}

/// Four random words for each counter and key. Every stored result depends on these bits.
template <class Word>
[[nodiscard, gnu::always_inline]] constexpr FourWords<Word> threefry(FourWords<Word> counter,
                                                                     const FourWords<Word>& key) {
    threefry_in_place(key, counter);
    return counter;
}

}  // namespace spinwind::mann
