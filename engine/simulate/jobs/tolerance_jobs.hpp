#pragma once

#include <functional>
#include <vector>

#include "engine/simulate/jobs/mean_jobs.hpp"

namespace spinwind {

/// The largest uncertainty of an input that a search for its tolerance tries, in SI. It is the limit of its
/// key, but a sensor is moved by at most one radian on the spinner.
[[nodiscard]] double largest_tried(const Scenario& scenario, const BudgetInput& input);

/// A simulated term is not in proportion to its input. These jobs give each line of the budget at several
/// sizes of its input, between which it is a smooth function.
class ToleranceJobs final : public MeanJobs {
public:
    explicit ToleranceJobs(const Scenario& scenario);

    [[nodiscard]] std::optional<JobValues> run(std::size_t job, const SpeedContext& context,
                                               const std::stop_token& stop) const override;

    /// A line of the budget in m/s, by the uncertainty of its input from 0 to `largest_tried`.
    using Line = std::function<double(double)>;
    /// In the order of `simulated_terms`.
    [[nodiscard]] std::vector<Line> lines(const FinishedJobs& jobs) const;

private:
    [[nodiscard]] std::vector<double> sizes_of(const SimulatedTerm& term) const;

    const Scenario* scenario_;
    std::vector<SimulatedTerm> terms_;
};

}  // namespace spinwind
