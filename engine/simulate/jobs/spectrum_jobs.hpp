#pragma once

#include "engine/simulate/jobs/job.hpp"
#include "engine/simulate/model/speed_context.hpp"
#include "mann/box/statistics.hpp"

namespace spinwind {

/// f·S(f)/σ² in bands, for u, then v, then w.
struct WindSpectra {
    std::vector<double> frequencies, simulated, model;
};

/// One job at each wind speed, which takes the spectra of the first realisations as the instrument meets
/// them.
class SpectrumJobs final : public JobKind {
public:
    explicit SpectrumJobs(const Scenario& scenario);

    [[nodiscard]] std::size_t per_speed() const override { return 1; }
    [[nodiscard]] std::size_t periods(std::size_t /*job*/) const override { return 0; }
    [[nodiscard]] std::size_t values(std::size_t /*job*/) const override { return 3 * bands_.size(); }
    [[nodiscard]] std::optional<JobValues> run(std::size_t job, const SpeedContext& context,
                                               const std::stop_token& stop) const override;

    [[nodiscard]] WindSpectra beside_model(std::span<const double> values, const ModelSpectra& model,
                                           double wind_speed) const;

private:
    const Scenario* scenario_;
    std::vector<mann::Band> bands_;
};

}  // namespace spinwind
