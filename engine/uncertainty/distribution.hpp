#pragma once

#include <string>
#include <vector>

namespace spinwind {

enum class Shape { normal, rectangular, triangular, student_t };

/// In the order of `Shape`.
[[nodiscard]] const std::vector<std::string>& shape_names();

/// A symmetric distribution with mean 0 and standard deviation 1 (JCGM 101, section 6.4).
struct Distribution {
    Shape shape = Shape::normal;
    double degrees_of_freedom = 0;  ///< Of Student's t, and above 2 so that it has a variance.

    /// For a probability strictly between 0 and 1.
    [[nodiscard]] double quantile(double probability) const;
    [[nodiscard]] double probability_below(double value) const;
    /// The value with the same rank as this one of a standard normal variable.
    [[nodiscard]] double from_normal(double z) const;
};

/// How many standard uncertainties to each side hold the truth with this probability (JCGM 100, Annex G).
[[nodiscard]] double student_factor(double degrees_of_freedom, double probability);

}  // namespace spinwind
