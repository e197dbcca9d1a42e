#include "engine/simulate/surface/surface_trials.hpp"

#include <algorithm>
#include <iterator>
#include <numeric>

#include "engine/simulate/surface/trial_basis.hpp"
#include "mann/simd/pages.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind {
namespace {

Surface of_whole_error(const Plan& plan, Surface surface, double wind_speed, const LateTerms& late) {
    add_exact_terms(plan.scenario(), plan.trials()->settings(), wind_speed, late, surface);
    return surface;
}

}  // namespace

SurfaceTrials::SurfaceTrials(const Plan& plan, const Surface& fitted, double wind_speed,
                             const LateTerms& late, std::int64_t instruction_set)
    : plan_(&plan),
      wind_speed_(wind_speed),
      sampler_(of_whole_error(plan, fitted, wind_speed, late), instruction_set) {}

TrialRuns SurfaceTrials::draw_batch(std::size_t batch) const {
    const UnitPoints points = plan_->trials()->points(wind_speed_);
    TrialRuns errors;
    JobValues& values = errors.memory.emplace_back();
    values.reserve(points.batch);
    mann::prefer_huge_pages(values.data(), points.batch * sizeof(double));
    values.resize(points.batch);
    errors.runs = sampler_.draw_sorted(points, batch, values);
    return errors;
}

SurfaceTrials::Drawn SurfaceTrials::draw() const {
    const TrialJobs& trials = *plan_->trials();
    const MonteCarlo& settings = trials.settings();
    if (!settings.tolerance) return {draw_batch(0), no_value};
    TrialRuns all;
    BatchScatter scatter;
    while (scatter.batches() < trials.batches()) {
        const std::size_t first = scatter.batches();
        std::vector<TrialRuns> batches(std::min(scatter.next_goal(*settings.tolerance), trials.batches()) -
                                       first);
        std::vector<TrialStatistics> statistics(batches.size());
        mann::parallel_for(batches.size(), [&](std::size_t i) {
            batches[i] = draw_batch(first + i);
            statistics[i] = trial_statistics(batches[i].runs, settings.coverage);
        });
        for (std::size_t i = 0; i < batches.size(); ++i) {
            std::ranges::copy(batches[i].runs, std::back_inserter(all.runs));
            std::ranges::move(batches[i].memory, std::back_inserter(all.memory));
            scatter.add(statistics[i]);
            if (scatter.spread() <= *settings.tolerance) return {std::move(all), scatter.spread()};
        }
    }
    return {std::move(all), scatter.spread()};
}

std::vector<SobolIndices> SurfaceTrials::sensitivity() const {
    const SensitivityJobs& rows = *plan_->sensitivity();
    std::vector<std::vector<std::size_t>> groups;
    for (std::size_t group = 0; group < rows.groups(); ++group) {
        const Slice own = rows.coordinates_of(group);
        auto& coordinates = groups.emplace_back(own.count);
        std::iota(coordinates.begin(), coordinates.end(), own.first);
    }
    return sobol_indices(sampler_.sensitivity_rows(rows.points(wind_speed_), groups), groups.size());
}

}  // namespace spinwind
