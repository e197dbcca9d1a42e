#pragma once

#include <string>
#include <vector>

#include "engine/validate/check.hpp"

namespace spinwind::validate {

/// Of one check on one kernel target.
struct Outcome {
    bool has_run = false;
    std::vector<ComparedValue> values;
    std::string error;  ///< What ended the check before it could compare its values.
};

/// Judges the outcomes, and adds them with the table checks.csv, the overall verdict, and what is not
/// covered. There is an outcome for each check and target, with the target running fastest.
void add_outcomes(const std::vector<Check>& checks, const std::vector<std::string>& targets,
                  const std::vector<Outcome>& outcomes, Dataset& record);

}  // namespace spinwind::validate
