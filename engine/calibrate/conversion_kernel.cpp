#include "engine/calibrate/conversion_kernel.hpp"

#include "mann/simd/dispatch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/calibrate/conversion_kernel.cpp"
#include <hwy/foreach_target.h>  // must come before highway.h

#include "mann/simd/atan2-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace spinwind::conversion::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Doubles = hn::CappedTag<double, 8>;
using Column = ConversionBlock::Column;
constexpr std::size_t size = ConversionBlock::size;

struct Turns {
    alignas(64) Column sine;
    alignas(64) Column cosine;
};

/// Whole turns are taken out in degrees, where that is exact.
HWY_NOINLINE void find_turns(const Column& angles, Turns& turns) {
    const Doubles d;
    for (std::size_t i = 0; i < size; i += hn::Lanes(d)) {
        const auto given = hn::Load(d, &angles[i]);
        const auto whole_turns = hn::Round(hn::Mul(given, hn::Set(d, 1.0 / 360)));
        const auto angle =
            hn::Mul(hn::NegMulAdd(whole_turns, hn::Set(d, 360), given), hn::Set(d, radians(1)));
        hn::Store(hn::Sin(d, angle), d, &turns.sine[i]);
        hn::Store(hn::Cos(d, angle), d, &turns.cosine[i]);
    }
}

/// The transforms are those of the scalar code. With one conversion for all, the compiler vectorises the
/// loop.
template <bool ToWind>
HWY_INLINE void transform_sample(const Conversion& conversion, const Turns& rotor, std::size_t i,
                                 ConversionBlock& block) {
    auto& [first, second, third] = block.values;
    const Azimuth azimuth{rotor.sine[i], rotor.cosine[i]};
    std::array<double, 3> result{};
    if constexpr (ToWind) {
        const WindVector wind = conversion.wind({first[i], second[i], third[i]}, azimuth);
        result = {wind.x, wind.y, wind.z};
    } else {
        result = conversion.path_speeds({first[i], second[i], third[i]}, azimuth);
    }
    first[i] = result[0];
    second[i] = result[1];
    third[i] = result[2];
}

template <bool ToWind>
HWY_FLATTEN void transform(std::span<const Conversion> conversions, ConversionBlock& block) {
    Turns rotor;
    find_turns(block.azimuth, rotor);
    if (conversions.size() == 1) {
        const Conversion conversion = conversions.front();
        for (std::size_t i = 0; i < size; ++i) transform_sample<ToWind>(conversion, rotor, i, block);
    } else {
        for (std::size_t i = 0; i < conversions.size(); ++i)
            transform_sample<ToWind>(conversions[i], rotor, i, block);
    }
}

}  // namespace

void to_wind(std::span<const Conversion> conversions, ConversionBlock& block) {
    transform<true>(conversions, block);
    const Doubles d;
    auto& [speeds, yaws, inclinations] = block.values;
    for (std::size_t i = 0; i < size; i += hn::Lanes(d)) {  // as `reading_of`
        const auto x = hn::Load(d, &speeds[i]);
        const auto y = hn::Load(d, &yaws[i]);
        const auto z = hn::Load(d, &inclinations[i]);
        const auto horizontal = hn::Sqrt(hn::MulAdd(x, x, hn::Mul(y, y)));
        const auto to_degrees = hn::Set(d, degrees(1));
        hn::Store(horizontal, d, &speeds[i]);
        hn::Store(hn::Mul(mann::HWY_NAMESPACE::angle_of(d, y, x), to_degrees), d, &yaws[i]);
        hn::Store(hn::Mul(mann::HWY_NAMESPACE::angle_of(d, z, horizontal), to_degrees), d, &inclinations[i]);
    }
}

void to_paths(std::span<const Conversion> conversions, ConversionBlock& block) {
    auto& [x, y, z] = block.values;
    Turns yaw;
    Turns inclination;
    find_turns(y, yaw);
    find_turns(z, inclination);
    for (std::size_t i = 0; i < size; ++i) {  // as `vector_of`
        const double speed = x[i];
        x[i] = speed * yaw.cosine[i];
        y[i] = speed * yaw.sine[i];
        z[i] = speed * inclination.sine[i] / inclination.cosine[i];
    }
    transform<false>(conversions, block);
}

}  // namespace spinwind::conversion::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace spinwind {

namespace conversion {
HWY_EXPORT(to_wind);
HWY_EXPORT(to_paths);
}  // namespace conversion

void block_to_wind(std::span<const Conversion> conversions, ConversionBlock& block) {
    using namespace conversion;
    mann::dispatched(HWY_DISPATCH_TABLE(to_wind))(conversions, block);
}

void block_to_paths(std::span<const Conversion> conversions, ConversionBlock& block) {
    using namespace conversion;
    mann::dispatched(HWY_DISPATCH_TABLE(to_paths))(conversions, block);
}

}  // namespace spinwind
#endif
