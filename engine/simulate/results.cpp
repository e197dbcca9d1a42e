#include "engine/simulate/results.hpp"

namespace spinwind {

Results reduce(const Plan& plan, const JobStore& store) {
    const Scenario& scenario = plan.scenario();
    std::vector<std::vector<DeviationMoments>> cases;
    for (std::size_t speed = 0; speed < scenario.wind_speeds.size(); ++speed)
        cases.push_back(plan.periods().merge(speed, store));

    Results results;
    for (std::size_t i = 0; i < scenario.classes.size(); ++i)
        results.classes.push_back(classify(scenario, i, plan.periods(), cases));
    const ClassResult& budget_class = results.classes[scenario.budget.operating_class];
    for (const auto quantity : {Quantity::speed, Quantity::yaw, Quantity::inclination}) {
        for (std::size_t speed = 0; speed < cases.size(); ++speed) {
            results.budgets[static_cast<std::size_t>(quantity)].push_back(
                make_budget(scenario, quantity, speed, cases[speed], budget_class));
        }
    }
    return results;
}

}  // namespace spinwind
