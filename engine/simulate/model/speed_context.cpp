#include "engine/simulate/model/speed_context.hpp"

#include <algorithm>

namespace spinwind {

SpeedContext::SpeedContext(const Study& study, double speed, const KernelTarget& target)
    : wind_speed(speed),
      model(study.scenario.operation_at(speed), target),
      realisations(study.wind.at(speed)),
      reference_(study.scenario.budget.reference),
      slots_(std::min(study.scenario.realisations,
                      kept_bytes / bytes_of_realisation(study.scenario.sampling))) {}

std::shared_ptr<const SpeedContext::Baseline> SpeedContext::baseline(std::size_t realisation) const {
    const auto make = [&] {
        auto wind = realisations(realisation);
        const double deviation = model.speed_deviation(wind, reference_, {});
        return std::make_shared<const Baseline>(Baseline{std::move(wind), deviation});
    };
    if (realisation >= slots_.size()) return make();
    Slot& slot = slots_[realisation];
    std::call_once(slot.made, [&] { slot.baseline = make(); });
    return slot.baseline;
}

}  // namespace spinwind
