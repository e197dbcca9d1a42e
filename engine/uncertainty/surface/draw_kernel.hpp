#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/core/random.hpp"
#include "engine/uncertainty/surface/surface.hpp"

/// The vector kernel that draws trials on a surface, a block at a time and in single precision.
namespace spinwind::draws {

inline constexpr std::size_t block = 128;

template <class Number>
struct alignas(64) Row : std::array<Number, block> {};

/// The leading 32 bits of one coordinate of a block's points.
using Words = Row<std::uint32_t>;

/// A polynomial in (x − centre)·scale, from its constant term up.
struct Approximation {
    float centre = 0, scale = 1;
    std::vector<float> coefficients;
};

/// A surface, with all that does not change between trials worked out.
struct Recipe {
    explicit Recipe(const Surface& surface);

    struct Group {
        std::size_t coordinate = 0, size = 0;
        bool is_uniform = false;  ///< Rectangular and not correlated, so it needs no normal variable.
        bool is_correlated = false;
        float own = 1,
              shared = 0;  ///< The copula's weights for a member's normal variable, and for their sum.
        /// ln(value/z) by |z|, for the value with the same rank as a normal z. Empty for a normal
        /// distribution.
        Approximation log_ratio;
    };
    struct Summand {
        VariableIndex variable;
        float coefficient;
    };
    /// A variable times a sum of others.
    struct Bracket {
        VariableIndex outer;
        std::vector<Summand> summands;
    };

    static constexpr float largest_z = 6.4F;  ///< 32 bits reach 6.34.

    Approximation log2_mantissa;  ///< From 1 to 2.
    Approximation normal_tail;    ///< |z| by √(−log2 of the probability beyond it), within 2e-5.
    std::vector<Group> groups;
    std::vector<Basis::Derived> derived;
    std::vector<Bracket> brackets;
    Approximation link;
    Bracket additions{0, {}};
    std::vector<float> residuals;
    std::size_t residual_coordinate;
    std::size_t variables;

    /// Those of a point that count, rising.
    [[nodiscard]] std::vector<std::size_t> coordinates() const;
};

struct Kernel {
    /// The four coordinates from 4·`part` on, of a block of the stream's points from the `first`.
    void (*random_words)(const RandomStream& stream, std::uint64_t first, std::uint64_t part, Words* four);
    /// `words` has an entry for each coordinate that counts, and `scratch` a row for each variable.
    void (*evaluate)(const Recipe& recipe, std::span<const Words* const> words, std::span<Row<float>> scratch,
                     Row<double>& values);
};

/// For one of Highway's targets.
[[nodiscard]] Kernel kernel_for(std::int64_t instruction_set);

}  // namespace spinwind::draws
