#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

namespace spinwind::mann {

/// Smooth functions of a positive variable, sampled together at even steps of its logarithm and joined by
/// cubic splines. They are held beyond the ends.
class LogTable {
public:
    /// `sample` gives the value of every function at one point. It is called from several threads.
    LogTable(double low, double high, const std::function<std::vector<double>(double)>& sample);

    /// Fills `values` with the first functions at `x`.
    void evaluate(double x, std::span<double> values) const;

private:
    struct Splines;
    double log_low_, log_high_;
    std::shared_ptr<const Splines> splines_;
};

}  // namespace spinwind::mann
