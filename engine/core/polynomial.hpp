#pragma once

#include <cstddef>
#include <functional>
#include <vector>

namespace spinwind {

/// The polynomial that meets a function at the Chebyshev points from −1 to 1, from its constant term up. For
/// a smooth function it is nearly the best of its degree.
[[nodiscard]] std::vector<double> interpolating_polynomial(const std::function<double(double)>& function,
                                                           std::size_t degree);

/// The same for the stretch between `from` and `to`.
[[nodiscard]] std::vector<double> interpolating_polynomial(const std::function<double(double)>& function,
                                                           std::size_t degree, double from, double to);

}  // namespace spinwind
