#pragma once

#include <functional>
#include <vector>

#include "engine/simulate/jobs/job.hpp"

namespace spinwind {

/// Jobs for some numbers that are means over the realisations. A job gives their sums over a slice of those.
class MeanJobs : public JobKind {
public:
    [[nodiscard]] std::size_t per_speed() const final { return realisations_.slices(); }
    [[nodiscard]] std::size_t periods(std::size_t job) const final {
        return realisations_.slice(job).count * periods_each_;
    }
    [[nodiscard]] std::size_t values(std::size_t /*job*/) const final { return numbers_; }

    [[nodiscard]] std::vector<double> means(const FinishedJobs& jobs) const;

protected:
    /// Each realisation gives so many `numbers`, from so many periods.
    MeanJobs(const Scenario& scenario, std::size_t numbers, std::size_t periods_each);

    /// What `run` returns, if `of_wind` gives the numbers of one realisation.
    [[nodiscard]] std::optional<JobValues> sums(
        std::size_t job, const SpeedContext& context, const std::stop_token& stop,
        const std::function<JobValues(const Fluctuations&)>& of_wind) const;

private:
    std::size_t numbers_, periods_each_;
    Slicing realisations_;
};

}  // namespace spinwind
