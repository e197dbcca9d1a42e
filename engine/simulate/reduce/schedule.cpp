#include "engine/simulate/reduce/schedule.hpp"

#include "engine/core/gather.hpp"
#include "engine/simulate/reduce/results.hpp"
#include "engine/simulate/surface/stages.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind {
namespace {

/// The wind speeds at which the trials are known to be whole periods.
std::vector<std::size_t> speeds_of_periods(const Plan& plan, const Work& work) {
    auto speeds = indices(plan.trials() != nullptr ? plan.scenario().wind_speeds.size() : 0);
    if (plan.design() == nullptr) return speeds;
    std::erase_if(speeds, [&](std::size_t speed) {
        return !work.searches[speed].is_over || work.searches[speed].surface;
    });
    return speeds;
}

std::vector<JobIndex> missing_of_variant(const Plan& plan, Work& work) {
    const auto& wind_speeds = plan.scenario().wind_speeds;
    const JobStore& store = work.store;
    std::vector<JobIndex> missing;
    const auto want = [&](JobIndex first, std::size_t count) {
        auto stored = store.jobs().lower_bound(first);
        for (JobIndex job = first; job < first + count; ++job) {
            if (stored != store.jobs().end() && stored->first == job) {
                ++stored;
            } else {
                missing.push_back(job);
            }
        }
    };
    want(0, plan.jobs_of_budget());
    const bool has_classes = missing.empty();

    if (const DesignJobs* design = plan.design()) {
        work.searches.resize(wind_speeds.size());
        mann::parallel_for(wind_speeds.size(), [&](std::size_t speed) {
            continue_search(plan, {store, plan.first_job(*design, speed)}, wind_speeds[speed],
                            work.searches[speed]);
        });
        for (std::size_t speed = 0; speed < wind_speeds.size(); ++speed)
            want(plan.first_job(*design, speed),
                 design->jobs_of(design->stages()[work.searches[speed].stage]));
    }
    const auto speeds = speeds_of_periods(plan, work);
    if (speeds.empty()) return missing;

    if (const SensitivityJobs* rows = plan.sensitivity()) {
        for (const std::size_t speed : speeds) want(plan.first_job(*rows, speed), rows->per_speed());
    }
    const TrialJobs& trials = *plan.trials();
    std::vector<std::size_t> batches(speeds.size(), trials.first_batches());
    if (has_classes && trials.settings().tolerance) {
        const auto late = late_terms(plan, store);
        mann::parallel_for(speeds.size(), [&](std::size_t i) {
            batches[i] =
                trials
                    .stop({store, plan.first_job(trials, speeds[i])}, wind_speeds[speeds[i]], late[speeds[i]])
                    .batches;
        });
    }
    for (std::size_t i = 0; i < speeds.size(); ++i)
        want(plan.first_job(trials, speeds[i]), batches[i] * trials.jobs_per_batch());
    return missing;
}

}  // namespace

std::vector<JobIndex> missing_jobs(const SweepPlan& plan, Batch& batch) {
    std::vector<JobIndex> missing;
    for (std::size_t variant = batch.variants.first; variant < batch.variants.end(); ++variant) {
        const JobIndex first = plan.jobs_of({variant, 1}).first;
        for (const JobIndex job : missing_of_variant(plan.of(variant), batch.of(variant)))
            missing.push_back(first + job);
    }
    return missing;
}

}  // namespace spinwind
