#include "engine/uncertainty/surface/draw_kernel.hpp"

#include <algorithm>
#include <numbers>

#include "mann/simd/dispatch.hpp"
#include "mann/simd/threefry.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/uncertainty/surface/draw_kernel.cpp"
#include <hwy/foreach_target.h>  // must come before highway.h

#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace spinwind::draws::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<float, 16>;
using Vec = hn::Vec<Tag>;
using Floats = Row<float>;
constexpr Tag d;
constexpr hn::RebindToSigned<Tag> di;
constexpr hn::RebindToUnsigned<Tag> du;
constexpr std::size_t lanes = hn::MaxLanes(d);

/// So many sums advance together, so that none waits for its own last step.
constexpr std::size_t together = 8;
// NOLINTNEXTLINE(modernize-avoid-c-arrays): on arm64, GCC cannot construct a std::array of vectors
using Sums = Vec[together];

HWY_INLINE auto signed_words(const Words& words, std::size_t i) {
    return hn::BitCast(di, hn::Load(du, &words[i]));
}

HWY_INLINE void approximate(const Approximation& function, Floats& values) {
    const Vec scale = hn::Set(d, function.scale);
    const Vec offset = hn::Set(d, -function.centre * function.scale);
    const std::span coefficients(function.coefficients);
    for (std::size_t i = 0; i < block; i += together * lanes) {
        Sums x;
        Sums sums;
        for (std::size_t k = 0; k < together; ++k) {
            x[k] = hn::MulAdd(hn::Load(d, &values[i + k * lanes]), scale, offset);
            sums[k] = hn::Set(d, coefficients.back());
        }
        for (std::size_t power = coefficients.size() - 1; power-- > 0;) {
            const Vec coefficient = hn::Set(d, coefficients[power]);
            for (std::size_t k = 0; k < together; ++k) sums[k] = hn::MulAdd(sums[k], x[k], coefficient);
        }
        for (std::size_t k = 0; k < together; ++k) hn::Store(sums[k], d, &values[i + k * lanes]);
    }
}

HWY_INLINE void draw_uniform(const Words& words, Floats& values) {
    constexpr float width = std::numbers::sqrt3_v<float> / 0x1p31F;
    for (std::size_t i = 0; i < block; i += lanes) {
        const auto centred = signed_words(words, i) ^ hn::Set(di, INT32_MIN);
        hn::Store(hn::ConvertTo(d, centred) * hn::Set(d, width), d, &values[i]);
    }
}

/// The normal quantile, through the nearer tail, where small probabilities keep their digits.
HWY_INLINE void draw_normal(const Recipe& recipe, const Words& words, Floats& values) {
    constexpr int mantissa_bits = 23;
    constexpr int bias = 127 + 32;  // a float's own, and the words' unit of 2^−32
    Floats exponents;
    for (std::size_t i = 0; i < block; i += lanes) {
        const auto word = signed_words(words, i);
        const auto tail =
            hn::BitCast(di, hn::ConvertTo(d, word ^ hn::ShiftRight<31>(word)) + hn::Set(d, 0.5F));
        const auto mantissa =
            (tail & hn::Set(di, (1 << mantissa_bits) - 1)) | hn::BitCast(di, hn::Set(d, 1.0F));
        hn::Store(hn::ConvertTo(d, hn::Set(di, bias) - hn::ShiftRight<mantissa_bits>(tail)), d,
                  &exponents[i]);
        hn::Store(hn::BitCast(d, mantissa), d, &values[i]);
    }
    approximate(recipe.log2_mantissa, values);
    for (std::size_t i = 0; i < block; i += lanes)
        hn::Store(hn::Sqrt(hn::Load(d, &exponents[i]) - hn::Load(d, &values[i])), d, &values[i]);
    approximate(recipe.normal_tail, values);
    for (std::size_t i = 0; i < block; i += lanes) {
        const auto sign = hn::AndNot(signed_words(words, i), hn::Set(di, INT32_MIN));
        hn::Store(hn::Xor(hn::Load(d, &values[i]), hn::BitCast(d, sign)), d, &values[i]);
    }
}

HWY_INLINE void correlate(const Recipe::Group& group, std::span<Floats> members) {
    for (std::size_t i = 0; i < block; i += lanes) {
        Vec sum = hn::Zero(d);
        for (const Floats& member : members) sum = sum + hn::Load(d, &member[i]);
        const Vec shared = sum * hn::Set(d, group.shared);
        for (Floats& member : members)
            hn::Store(hn::MulAdd(hn::Load(d, &member[i]), hn::Set(d, group.own), shared), d, &member[i]);
    }
}

HWY_INLINE void reshape(const Approximation& log_ratio, Floats& values) {
    const Vec largest = hn::Set(d, Recipe::largest_z);
    Floats logs;
    for (std::size_t i = 0; i < block; i += lanes) {
        const Vec z = hn::Clamp(hn::Load(d, &values[i]), hn::Neg(largest), largest);
        hn::Store(z, d, &values[i]);
        hn::Store(hn::Abs(z), d, &logs[i]);
    }
    approximate(log_ratio, logs);
    for (std::size_t i = 0; i < block; i += lanes)
        hn::Store(hn::Load(d, &values[i]) * hn::Exp(d, hn::Load(d, &logs[i])), d, &values[i]);
}

HWY_INLINE void draw_group(const Recipe& recipe, const Recipe::Group& group,
                           std::span<const Words* const> words, std::span<Floats> members) {
    for (std::size_t member = 0; member < group.size; ++member) {
        const Words& own = *words[group.coordinate + member];
        group.is_uniform ? draw_uniform(own, members[member]) : draw_normal(recipe, own, members[member]);
    }
    if (group.is_correlated) correlate(group, members);
    if (group.log_ratio.coefficients.empty()) return;
    for (Floats& member : members) reshape(group.log_ratio, member);
}

HWY_INLINE void derive(const Basis::Derived& variable, std::span<const Floats> variables, Floats& values) {
    const Floats& firsts = variables[variable.operands.first];
    const Floats& seconds = variables[variable.operands.second];
    const bool is_sum = variable.is_sum;
    for (std::size_t i = 0; i < block; i += lanes) {
        const Vec first = hn::Load(d, &firsts[i]);
        const Vec second = hn::Load(d, &seconds[i]);
        hn::Store(is_sum ? first + second : first * second, d, &values[i]);
    }
}

HWY_INLINE void add_brackets(std::span<const Recipe::Bracket> brackets, std::span<const Floats> variables,
                             Floats& totals) {
    for (std::size_t i = 0; i < block; i += together * lanes) {
        Sums total;
        for (std::size_t k = 0; k < together; ++k) total[k] = hn::Load(d, &totals[i + k * lanes]);
        for (const auto& [outer, summands] : brackets) {
            Sums sums;
            for (Vec& sum : sums) sum = hn::Zero(d);
            for (const auto& [variable, coefficient] : summands) {
                const float* values = &variables[variable][i];
                for (std::size_t k = 0; k < together; ++k)
                    sums[k] = hn::MulAdd(hn::Load(d, values + k * lanes), hn::Set(d, coefficient), sums[k]);
            }
            for (std::size_t k = 0; k < together; ++k)
                total[k] = hn::MulAdd(hn::Load(d, &variables[outer][i + k * lanes]), sums[k], total[k]);
        }
        for (std::size_t k = 0; k < together; ++k) hn::Store(total[k], d, &totals[i + k * lanes]);
    }
}

}  // namespace

/// The compiler vectorises this loop for each target.
void random_words(const RandomStream& stream, std::uint64_t first, std::uint64_t part,
                  Words* HWY_RESTRICT four) {
    const auto key = stream.key();
    constexpr std::size_t half = block / 2;
    for (std::size_t i = 0; i < half; ++i) {
        mann::FourWords<std::uint64_t> lower{first + i, part, 0, 0};
        mann::FourWords<std::uint64_t> upper{first + half + i, part, 0, 0};
        mann::threefry_in_place(key, lower, upper);
        for (std::size_t word = 0; word < 4; ++word) {
            four[word][i] = static_cast<std::uint32_t>(lower[word] >> 32);
            four[word][half + i] = static_cast<std::uint32_t>(upper[word] >> 32);
        }
    }
}

HWY_FLATTEN void evaluate(const Recipe& recipe, std::span<const Words* const> words,
                          std::span<Floats> scratch, Row<double>& values) {
    scratch[0].fill(1);
    VariableIndex next = 1;
    for (const Recipe::Group& group : recipe.groups) {
        draw_group(recipe, group, words, scratch.subspan(next, group.size));
        next += group.size;
    }
    for (const Basis::Derived& variable : recipe.derived) derive(variable, scratch, scratch[next++]);
    Floats totals{};
    add_brackets(recipe.brackets, scratch, totals);
    approximate(recipe.link, totals);
    add_brackets({&recipe.additions, 1}, scratch, totals);
    const Words& choices = *words[recipe.residual_coordinate];
    const std::span residuals(recipe.residuals);
    for (std::size_t i = 0; i < block; ++i)
        values[i] = totals[i] + residuals[choices[i] * residuals.size() >> 32];
}

}  // namespace spinwind::draws::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace spinwind::draws {

HWY_EXPORT(random_words);
HWY_EXPORT(evaluate);

Kernel kernel_for(std::int64_t instruction_set) {
    return {mann::compiled_for(instruction_set, HWY_DISPATCH_TABLE(random_words)),
            mann::compiled_for(instruction_set, HWY_DISPATCH_TABLE(evaluate))};
}

}  // namespace spinwind::draws
#endif
