#pragma once

#include <vector>

#include "engine/simulate/jobs/period_jobs.hpp"

namespace spinwind {

/// One condition of a class at one wind speed.
struct ConditionResult {
    double wind_speed;
    Condition condition;
    DeviationMoments deviation;
};

struct ClassResult {
    std::vector<ConditionResult> conditions;  ///< By wind speed, and then by level.
    ConditionResult worst;
    double index, standard_error;
    bool partial;
};

/// The class index (Pedersen and Gómez Arranz 2018, Eq. 49). `cases` are the merged cases of each wind speed.
[[nodiscard]] ClassResult classify(const Scenario& scenario, std::size_t operating_class,
                                   const PeriodJobs& jobs,
                                   const std::vector<std::vector<DeviationMoments>>& cases);

}  // namespace spinwind
