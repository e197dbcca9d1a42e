#include "engine/simulate/reduce/classification.hpp"

#include <algorithm>
#include <cmath>

#include "engine/spinner/class_envelope.hpp"

namespace spinwind {

ClassResult classify(const Scenario& scenario, std::size_t operating_class, const PeriodJobs& jobs,
                     const std::vector<std::vector<DeviationMoments>>& cases) {
    const std::size_t levels = scenario.levels.count();
    ClassResult result{};
    for (std::size_t speed = 0; speed < scenario.wind_speeds.size(); ++speed) {
        const double wind_speed = scenario.wind_speeds[speed];
        for (std::size_t level = 0; level < levels; ++level) {
            result.conditions.push_back(
                {wind_speed,
                 scenario.classes[operating_class].ranges.at(wind_speed, scenario.levels.fractions(level)),
                 cases[speed][jobs.case_of_condition(operating_class, level)]});
        }
    }
    const auto index_of = [](const ConditionResult& at) {
        return std::abs(at.deviation[0].mean) / unit_envelope(at.wind_speed);
    };
    const auto [begin, end, partial] = class_speeds(scenario.wind_speeds);
    result.worst = std::ranges::max(
        std::span(result.conditions).subspan(begin * levels, (end - begin) * levels), {}, index_of);
    result.index = index_of(result.worst);
    result.standard_error =
        result.worst.deviation[0].standard_error() / unit_envelope(result.worst.wind_speed);
    result.partial = partial;
    return result;
}

}  // namespace spinwind
