#include "engine/simulate/plan.hpp"

namespace spinwind {

Plan::Plan(const Scenario& scenario) : scenario_(&scenario), periods_(scenario) {}

double Plan::memory_bytes(int threads) const {
    constexpr double program = 40e6;
    constexpr double per_job = 150;     // its place in the store and in the queue
    constexpr double per_row = 600;     // a condition's moments, arrays and CSV text
    constexpr double per_sample = 100;  // a thread's wind, modes and rotor tables
    const auto rows = static_cast<double>(scenario_->wind_speeds.size() * scenario_->classes.size() *
                                          scenario_->levels.count());
    return program + sizeof(double) * periods_.total_values() + per_job * static_cast<double>(job_count()) +
           per_row * rows + per_sample * static_cast<double>(scenario_->sampling.samples) * (threads + 1);
}

}  // namespace spinwind
