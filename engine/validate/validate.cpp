#include "engine/validate/validate.hpp"

#include <algorithm>

#include "engine/core/gather.hpp"
#include "engine/core/stopwatch.hpp"
#include "engine/core/time.hpp"
#include "engine/core/words.hpp"
#include "engine/core/work.hpp"
#include "engine/simulate/model/target.hpp"
#include "engine/validate/machine_record.hpp"
#include "engine/validate/record.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind::validate {
namespace {

/// The inputs of the checks are small, and their warnings about that would only mislead.
class StopOnlyMonitor final : public Monitor {
public:
    explicit StopOnlyMonitor(const Monitor& outer) : outer_(&outer) {}

    [[nodiscard]] bool stop_requested() const override { return outer_->stop_requested(); }

private:
    const Monitor* outer_;
};

Outcome outcome_of(const Check& check, Context& context) {
    try {
        return {true, check.compare(context).values, ""};
    } catch (const Stopped&) {
        throw;
    } catch (const std::exception& error) {
        return {true, {}, "The check ended with an error: " + printable(error.what())};
    }
}

}  // namespace

std::vector<Check> all_checks() {
    std::vector<Check> checks;
    for (const auto of_area : {conversion_checks, class_checks, budget_checks, monte_carlo_checks,
                               mann_checks, calibration_checks, power_curve_checks, aep_checks})
        std::ranges::move(of_area(), std::back_inserter(checks));
    return checks;
}

Dataset run_checks(const std::vector<Check>& checks, Monitor& monitor, std::size_t threads) {
    return compute(monitor, threads, [&](Monitor& outer) {
        const Stopwatch stopwatch;
        Dataset record = Dataset::of_results("validation", "Validation of spinwind", {});
        record.attributes["started"] = time_text(now(), 0);
        record.attributes["threads"] = std::int64_t{mann::threads_in_use()};
        describe_machine(record);

        auto targets = vector_targets();
        targets.push_back(find_target("scalar"));
        std::vector<Outcome> outcomes(checks.size() * targets.size());
        StopOnlyMonitor silent(outer);
        for (std::size_t t = 0; t < targets.size(); ++t) {
            Context context(targets[t].name, silent);
            mann::run_on_instruction_set(targets[t].instruction_set, [&] {
                for (std::size_t c = 0; c < checks.size(); ++c) {
                    mann::check_stop();
                    outer.progress(static_cast<double>(t * checks.size() + c),
                                   static_cast<double>(outcomes.size()));
                    if (targets[t].function != nullptr || checks[c].with_scalar_model)
                        outcomes[c * targets.size() + t] = outcome_of(checks[c], context);
                }
            });
        }
        outer.progress(static_cast<double>(outcomes.size()), static_cast<double>(outcomes.size()));
        add_outcomes(checks, gather(targets, &KernelTarget::name), outcomes, record);
        record.attributes["duration_s"] = stopwatch.seconds();
        return record;
    });
}

Dataset validate(Monitor& monitor, std::size_t threads) {
    return run_checks(all_checks(), monitor, threads);
}

}  // namespace spinwind::validate
