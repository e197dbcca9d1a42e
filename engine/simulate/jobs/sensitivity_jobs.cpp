#include "engine/simulate/jobs/sensitivity_jobs.hpp"

#include <algorithm>

namespace spinwind {

SensitivityJobs::SensitivityJobs(const Scenario& scenario, const MonteCarlo& settings)
    : scenario_(&scenario), model_(scenario, settings) {
    for (std::size_t group = 0; group < groups(); ++group)
        periods_per_row_ += moves_the_period(group) ? 1 : 0;
    rows_ = {settings.sensitivity_rows,
             std::max<std::size_t>(1, periods_per_trial_job(scenario.sampling) / periods_per_row_)};
}

bool SensitivityJobs::moves_the_period(std::size_t group) const {
    if (group == operating_group()) return true;
    const BudgetInput& input = scenario_->budget.inputs[group];
    return input.kind.is_simulated() && input.u > 0;
}

Slice SensitivityJobs::coordinates_of(std::size_t group) const {
    return group == operating_group() ? TrialModel::operating_coordinates
                                      : TrialModel::coordinates_of(scenario_->budget.inputs[group].kind);
}

UnitPoints SensitivityJobs::points(double wind_speed) const {
    return model_.points(Purpose::sensitivity, wind_speed, rows_.total);
}

std::optional<JobValues> SensitivityJobs::run(std::size_t job, const SpeedContext& context,
                                              const std::stop_token& stop) const {
    const Slice rows = rows_.slice(job);
    const auto coordinates = points(context.wind_speed).take(rows.first, rows.count, 2 * model_.dimensions());
    JobValues values;
    std::vector<double> a(model_.dimensions());
    std::vector<double> b(a.size());
    std::vector<double> mixed(a.size());
    for (auto coordinate = coordinates.begin(); coordinate != coordinates.end();) {
        for (std::size_t i = 0; i < a.size(); ++i) {
            a[i] = *coordinate++;
            b[i] = *coordinate++;
        }
        const double at_a = model_.simulated(a, context);
        values.push_back(at_a + model_.added(a, context.wind_speed));
        values.push_back(model_.simulated(b, context) + model_.added(b, context.wind_speed));
        for (std::size_t group = 0; group < groups(); ++group) {
            if (stop.stop_requested()) return std::nullopt;
            const Slice own = coordinates_of(group);
            mixed = a;
            std::copy_n(&b[own.first], own.count, &mixed[own.first]);
            values.push_back((moves_the_period(group) ? model_.simulated(mixed, context) : at_a) +
                             model_.added(mixed, context.wind_speed));
        }
    }
    return values;
}

std::vector<SobolIndices> SensitivityJobs::indices(const FinishedJobs& jobs, double wind_speed,
                                                   const LateTerms& late) const {
    std::vector<double> rows;
    for (std::size_t job = 0; job < per_speed(); ++job)
        rows.insert(rows.end(), jobs.at(job).begin(), jobs.at(job).end());
    std::vector<Slice> from_b{{}, {0, model_.dimensions()}};  // for each value of a row
    for (std::size_t group = 0; group < groups(); ++group) from_b.push_back(coordinates_of(group));
    std::vector<double> point(model_.late_dimensions());
    const auto coordinates = points(wind_speed).take(0, rows_.total, 2 * point.size());
    for (std::size_t i = 0; i < rows.size(); ++i) {
        const double* pairs = &coordinates[i / from_b.size() * 2 * point.size()];
        const Slice own = from_b[i % from_b.size()];
        for (std::size_t k = 0; k < point.size(); ++k)
            point[k] = pairs[2 * k + (k >= own.first && k < own.end() ? 1 : 0)];
        rows[i] += model_.late_error(point, wind_speed, late);
    }
    return sobol_indices(rows, groups());
}

}  // namespace spinwind
