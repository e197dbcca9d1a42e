#include "engine/measure/compare/draw_sums.hpp"

#include "mann/simd/dispatch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/measure/compare/draw_sums.cpp"
#include <hwy/foreach_target.h>  // must come before highway.h
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace spinwind::measure::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

void add_blocks(const Draw& draw, const BlockRange* blocks, const float* sums, float* total) {
    const hn::CappedTag<float, BlockRange::step> d;
    for (const auto& [index, times] : draw) {
        const BlockRange block = blocks[index];
        const auto factor = hn::Set(d, times);
        const float* own = sums + block.offset;
        float* all = total + block.first;
        for (std::size_t i = 0; i < block.count; i += hn::Lanes(d))
            hn::StoreU(hn::MulAdd(factor, hn::LoadU(d, own + i), hn::LoadU(d, all + i)), d, all + i);
    }
}

}  // namespace spinwind::measure::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace spinwind::measure {

HWY_EXPORT(add_blocks);

void add_drawn_blocks(const Draw& draw, std::span<const BlockRange> blocks, std::span<const float> sums,
                      std::span<float> total) {
    mann::dispatched(HWY_DISPATCH_TABLE(add_blocks))(draw, blocks.data(), sums.data(), total.data());
}

}  // namespace spinwind::measure
#endif
