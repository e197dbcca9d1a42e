#pragma once

#include <spinwind/mann.hpp>
#include <vector>

namespace spinwind {

/// The programs that read the three files of a HAWC2 box, each in its own order. docs/box-files.md has the
/// evidence.
enum class LoadTool {
    hawc2,        ///< From version 13.1 on. It has our order.
    older_hawc2,  ///< It takes the first plane first.
    openfast,     ///< It does so too, and takes the first point along y as the one on the left.
};

/// A component in the order of the tool. The same step brings such a component back into our order.
[[nodiscard]] std::vector<float> in_order_of(LoadTool tool, const mann::Box& box, std::size_t component);

}  // namespace spinwind
