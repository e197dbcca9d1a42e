#pragma once

#include <vector>

#include "engine/calibrate/yawing_test.hpp"

namespace spinwind {

struct PooledTests {
    /// With the pooled F_alpha, the weighted means of the other figures, and the samples of all tests. It has
    /// no curve of the RMSE.
    AngleCalibration all;
    double scatter;  ///< Of F_alpha between the tests, beyond what their own uncertainties explain.
    std::vector<double> weights;
};

/// Of two or more tests that have an uncertainty.
[[nodiscard]] PooledTests pool_tests(const std::vector<AngleCalibration>& tests);

}  // namespace spinwind
