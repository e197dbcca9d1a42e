#pragma once

#include <functional>
#include <numeric>
#include <type_traits>
#include <vector>

namespace spinwind {

/// `value_of` each item, as a vector.
template <class Items, class Function>
[[nodiscard]] auto gather(const Items& items, Function value_of) {
    std::vector<std::decay_t<std::invoke_result_t<Function, decltype(*items.begin())>>> values;
    values.reserve(items.size());
    for (const auto& item : items) values.push_back(std::invoke(value_of, item));
    return values;
}

/// 0, 1, 2, …
template <class Integer = std::size_t>
[[nodiscard]] std::vector<Integer> indices(std::size_t count) {
    std::vector<Integer> all(count);
    std::iota(all.begin(), all.end(), 0);
    return all;
}

}  // namespace spinwind
