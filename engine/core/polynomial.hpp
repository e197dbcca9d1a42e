#pragma once

#include <cstddef>
#include <functional>
#include <vector>

namespace spinwind {

/// The `degree` + 1 Chebyshev points between −1 and 1, falling.
[[nodiscard]] std::vector<double> chebyshev_points(std::size_t degree);

/// The polynomial that has these values at those points, from its constant term up.
[[nodiscard]] std::vector<double> polynomial_through(std::vector<double> values);

/// The polynomial that meets a function at the Chebyshev points from −1 to 1, from its constant term up. For
/// a smooth function it is nearly the best of its degree.
[[nodiscard]] std::vector<double> interpolating_polynomial(const std::function<double(double)>& function,
                                                           std::size_t degree);

/// The same for the stretch between `from` and `to`.
[[nodiscard]] std::vector<double> interpolating_polynomial(const std::function<double(double)>& function,
                                                           std::size_t degree, double from, double to);

}  // namespace spinwind
