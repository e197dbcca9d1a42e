#include "engine/simulate/jobs/period_jobs.hpp"

#include <algorithm>

namespace spinwind {
namespace {

constexpr std::size_t values_per_case = 6;  // the mean and the sum of squares of three deviations

}  // namespace

PeriodJobs::PeriodJobs(const Scenario& scenario)
    : scenario_(&scenario), terms_(simulated_terms(scenario.budget.inputs)) {
    for (const auto& [name, ranges] : scenario.classes) {
        if (std::ranges::count(distinct_ranges_, ranges) == 0) distinct_ranges_.push_back(ranges);
    }
    // Enough cases that making their wind costs a few per cent, and enough realisations that a large run
    // sends little; but no more than about half a second of work, which is what a killed run loses.
    const std::size_t most_periods = std::max<std::size_t>(200'000'000 / scenario.sampling.samples, 1);
    cases_ = {budget_cases() + distinct_ranges_.size() * scenario.levels.count(),
              std::clamp(most_periods, budget_cases(), std::size_t{512})};
    const std::size_t most_realisations =
        std::max<std::size_t>(most_periods / std::min(cases_.total, cases_.size), 1);
    realisations_ = {scenario.realisations,
                     std::clamp<std::size_t>(scenario.realisations / 16, 1, most_realisations)};
}

std::size_t PeriodJobs::periods(std::size_t job) const {
    return cases_of(job).count * realisations_of(job).count;
}

std::size_t PeriodJobs::values(std::size_t job) const {
    return cases_of(job).count * values_per_case;
}

std::size_t PeriodJobs::case_of_condition(std::size_t operating_class, std::size_t condition) const {
    const std::size_t ranges =
        std::ranges::find(distinct_ranges_, scenario_->classes[operating_class].ranges) -
        distinct_ranges_.begin();
    return budget_cases() + ranges * scenario_->levels.count() + condition;
}

Condition PeriodJobs::condition_of(std::size_t index, double wind_speed) const {
    const auto& levels = scenario_->levels;
    const auto& ranges = distinct_ranges_[(index - budget_cases()) / levels.count()];
    return ranges.at(wind_speed, levels.fractions((index - budget_cases()) % levels.count()));
}

/// The reference comes first in its job, and is kept for the terms that follow it.
Deviation PeriodJobs::run_budget_case(std::size_t index, const SpeedContext& context,
                                      const Fluctuations& wind, Deviation& reference) const {
    const auto& budget = scenario_->budget;
    InstrumentErrors errors;
    if (index == 0) return reference = context.model.deviation(wind, budget.reference, errors);
    const auto [input, sensor] = terms_[index - 1];
    if (input->u == 0) return {};
    input->kind.set(errors, sensor, input->u);
    const Deviation moved = context.model.deviation(wind, budget.reference, errors);
    return {moved.speed - reference.speed, moved.yaw - reference.yaw,
            moved.inclination - reference.inclination};
}

std::optional<JobValues> PeriodJobs::run(std::size_t job, const SpeedContext& context,
                                         const std::stop_token& stop) const {
    const Slice cases = cases_of(job);
    const Slice realisations = realisations_of(job);
    std::vector<Condition> conditions;
    for (std::size_t index = std::max(cases.first, budget_cases()); index < cases.end(); ++index)
        conditions.push_back(condition_of(index, context.wind_speed));
    std::vector<DeviationMoments> moments(cases.count);
    for (std::size_t realisation = realisations.first; realisation < realisations.end(); ++realisation) {
        const Fluctuations wind = context.realisations(realisation);
        auto next = moments.begin();
        const auto add = [&next](const Deviation& deviation) {
            auto& [speed, yaw, inclination] = *next++;
            speed.add(deviation.speed);
            yaw.add(deviation.yaw);
            inclination.add(deviation.inclination);
        };
        Deviation reference{};
        for (std::size_t index = cases.first; index < std::min(cases.end(), budget_cases()); ++index) {
            if (stop.stop_requested()) return std::nullopt;
            add(run_budget_case(index, context, wind, reference));
        }
        std::ranges::for_each(context.model.deviations(wind, conditions), add);
    }
    JobValues values;
    for (const auto& of_case : moments) {
        for (const auto& of_quantity : of_case)
            values.insert(values.end(), {of_quantity.mean, of_quantity.sum_of_squares});
    }
    return values;
}

std::vector<DeviationMoments> PeriodJobs::merge(const FinishedJobs& jobs) const {
    std::vector<DeviationMoments> moments(cases_.total);
    for (std::size_t job = 0; job < per_speed(); ++job) {
        const auto count = static_cast<double>(realisations_of(job).count);
        const Slice cases = cases_of(job);
        const double* value = jobs.at(job).data();
        for (auto& of_case : std::span(moments).subspan(cases.first, cases.count)) {
            for (auto& of_quantity : of_case) {
                of_quantity.merge({count, value[0], value[1]});
                value += 2;
            }
        }
    }
    return moments;
}

}  // namespace spinwind
