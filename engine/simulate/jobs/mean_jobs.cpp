#include "engine/simulate/jobs/mean_jobs.hpp"

#include <algorithm>

namespace spinwind {

MeanJobs::MeanJobs(const Scenario& scenario, std::size_t numbers, std::size_t periods_each)
    : numbers_(numbers), periods_each_(periods_each) {
    constexpr std::size_t samples_in_job = 4'000'000;  // some hundredths of a second
    realisations_ = {scenario.realisations,
                     std::max<std::size_t>(1, samples_in_job / (periods_each * scenario.sampling.samples))};
}

std::optional<JobValues> MeanJobs::sums(std::size_t job, const SpeedContext& context,
                                        const std::stop_token& stop,
                                        const std::function<JobValues(const Fluctuations&)>& of_wind) const {
    const Slice own = realisations_.slice(job);
    JobValues total(numbers_);
    for (std::size_t realisation = own.first; realisation < own.end(); ++realisation) {
        if (stop.stop_requested()) return std::nullopt;
        std::ranges::transform(total, of_wind(context.realisations(realisation)), total.begin(), std::plus());
    }
    return total;
}

std::vector<double> MeanJobs::means(const FinishedJobs& jobs) const {
    std::vector<double> total(numbers_);
    for (std::size_t job = 0; job < per_speed(); ++job)
        std::ranges::transform(total, jobs.at(job), total.begin(), std::plus());
    for (double& sum : total) sum /= static_cast<double>(realisations_.total);
    return total;
}

}  // namespace spinwind
