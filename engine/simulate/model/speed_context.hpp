#pragma once

#include <memory>
#include <mutex>
#include <vector>

#include "engine/simulate/model/period_model.hpp"
#include "engine/simulate/wind/study.hpp"

namespace spinwind {

/// What all jobs at one wind speed share. Making it is worth a few dozen periods, so it is kept between jobs.
class SpeedContext {
public:
    SpeedContext(const Study& study, double speed, const KernelTarget& target);

    /// A realisation, and its deviation at the reference condition with no errors.
    struct Baseline {
        Fluctuations wind;
        double deviation;
    };

    /// Made on first use, and kept for as many realisations as fit in `kept_bytes`.
    [[nodiscard]] std::shared_ptr<const Baseline> baseline(std::size_t realisation) const;

    [[nodiscard]] std::size_t kept_realisations() const { return slots_.size(); }
    static constexpr std::size_t kept_bytes = std::size_t{256} << 20;

    const double wind_speed;
    const PeriodModel model;
    const Realisations realisations;

private:
    struct Slot {
        std::once_flag made;
        std::shared_ptr<const Baseline> baseline;
    };

    Condition reference_;
    mutable std::vector<Slot> slots_;
};

}  // namespace spinwind
