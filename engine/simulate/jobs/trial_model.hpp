#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

#include "engine/simulate/jobs/job.hpp"
#include "engine/simulate/model/speed_context.hpp"
#include "engine/uncertainty/joint_inputs.hpp"

namespace spinwind {

/// Under a tenth of a second's work: short enough to share out well, and long enough to send seldom.
[[nodiscard]] inline std::size_t periods_per_trial_job(const Sampling& sampling) {
    return std::clamp<std::size_t>(15'000'000 / sampling.samples, 1, 2500);
}

/// The error of one Monte Carlo trial as a function of a point in the unit cube. The point's first four
/// coordinates stand for the operating conditions: one for the class term or three for the class's ranges,
/// and one for the realisation. Each input has its own fixed coordinates after those.
class TrialModel {
public:
    TrialModel(const Scenario& scenario, const MonteCarlo& settings);

    static constexpr Slice operating_coordinates{0, 4};
    static constexpr std::size_t realisation_coordinate = 3;
    [[nodiscard]] std::size_t dimensions() const { return dimensions_; }
    [[nodiscard]] static Slice coordinates_of(const TermKind& kind) { return {kind.stream, kind.sensors()}; }

    /// The points for one purpose at one wind speed, in batches of that size.
    [[nodiscard]] UnitPoints points(Purpose purpose, double wind_speed, std::size_t batch) const;

    /// The error has three parts. This one costs a period.
    [[nodiscard]] double simulated(std::span<const double> point, const SpeedContext& context) const;
    /// The same at points that are one after another. Nothing, if it was stopped.
    [[nodiscard]] std::optional<JobValues> simulated_at_all(std::span<const double> points,
                                                            const SpeedContext& context,
                                                            const std::stop_token& stop) const;
    /// The inputs that are added to the result.
    [[nodiscard]] double added(std::span<const double> point, double wind_speed) const;
    /// The terms whose sizes only the reduction knows. They need only the first `late_dimensions`.
    [[nodiscard]] double late_error(std::span<const double> point, double wind_speed,
                                    const LateTerms& late) const;
    [[nodiscard]] std::size_t late_dimensions() const {
        return late_input_ != nullptr ? late_input_->kind.stream + 1 : 1;
    }

private:
    [[nodiscard]] std::size_t realisation(std::span<const double> point) const;

    const Scenario* scenario_;
    const MonteCarlo* settings_;
    JointInputs simulated_;
    const BudgetInput* late_input_ = nullptr;
    std::size_t dimensions_ = operating_coordinates.count;
};

}  // namespace spinwind
