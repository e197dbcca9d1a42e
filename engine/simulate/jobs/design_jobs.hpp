#pragma once

#include <cstddef>
#include <vector>

#include "engine/simulate/jobs/trial_model.hpp"

namespace spinwind {

/// One attempt at a response surface.
struct SurfaceStage {
    std::size_t
        trials;  ///< The first so many of the design. Every fifth is kept out of the fit, to check it.
    bool is_rich;
};

/// The trials to which a response surface is fitted, as whole periods. The first job holds probes far out in
/// the inputs' tails, and the others hold random trials. A value is a trial's simulated error alone.
class DesignJobs final : public JobKind {
public:
    DesignJobs(const Scenario& scenario, const MonteCarlo& settings);

    [[nodiscard]] std::size_t per_speed() const override { return 1 + trials_.slices(); }
    [[nodiscard]] std::size_t periods(std::size_t job) const override;
    [[nodiscard]] std::size_t values(std::size_t job) const override { return periods(job); }
    [[nodiscard]] std::optional<JobValues> run(std::size_t job, const SpeedContext& context,
                                               const std::stop_token& stop) const override;

    /// In the order in which they are tried.
    [[nodiscard]] const std::vector<SurfaceStage>& stages() const { return stages_; }
    /// How many jobs a stage needs, from the first on, and how many periods they hold.
    [[nodiscard]] std::size_t jobs_of(const SurfaceStage& stage) const {
        return 1 + stage.trials / trials_.size;
    }
    [[nodiscard]] std::size_t periods_of(const SurfaceStage& stage) const {
        return probes_.size() + stage.trials;
    }

    /// A random trial with one coordinate moved into a tail.
    struct Probe {
        std::size_t coordinate;
        double value;
        double weight;  ///< The probability of all trials that it stands for.
    };
    [[nodiscard]] const std::vector<Probe>& probes() const { return probes_; }

    [[nodiscard]] std::size_t dimensions() const { return model_.dimensions(); }
    /// Of a job's trials, one after another.
    [[nodiscard]] std::vector<double> points(std::size_t job, double wind_speed) const;

private:
    TrialModel model_;
    std::uint64_t seed_;
    std::vector<SurfaceStage> stages_;
    std::vector<Probe> probes_;
    Slicing trials_;
};

}  // namespace spinwind
