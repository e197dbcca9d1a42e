// Compiled once for each Highway target, hence the toggling guard.
#if defined(SPINWIND_MANN_ATAN2_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef SPINWIND_MANN_ATAN2_INL_HPP
#undef SPINWIND_MANN_ATAN2_INL_HPP
#else
#define SPINWIND_MANN_ATAN2_INL_HPP
#endif

#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

#include <limits>
#include <numbers>

HWY_BEFORE_NAMESPACE();
namespace spinwind::mann::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// atan2 from Highway's Atan, as version 1.0 has none. For finite arguments it is within 4e-7 rad in
/// floats and 1e-15 rad in doubles. It is 0 at the origin.
template <class D>
HWY_INLINE hn::Vec<D> angle_of(D d, hn::Vec<D> y, hn::Vec<D> x) {
    using Real = hn::TFromD<D>;
    constexpr Real pi = std::numbers::pi_v<Real>;
    const auto larger =
        hn::Max(hn::Max(hn::Abs(x), hn::Abs(y)), hn::Set(d, std::numeric_limits<Real>::min()));
    auto angle = hn::Atan(d, hn::Div(hn::Min(hn::Abs(x), hn::Abs(y)), larger));
    angle = hn::IfThenElse(hn::Gt(hn::Abs(y), hn::Abs(x)), hn::Sub(hn::Set(d, pi / 2), angle), angle);
    angle = hn::IfThenElse(hn::Lt(x, hn::Zero(d)), hn::Sub(hn::Set(d, pi), angle), angle);
    return hn::CopySignToAbs(angle, y);
}

}  // namespace spinwind::mann::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
