#pragma once

#include "engine/spinner/conversion.hpp"
#include "hardware/samples/box.hpp"
#include "hardware/samples/sample.hpp"

namespace spinwind {

/// From a telegram's values to calibrated wind, and back. The box must outlive it.
class SignalPath {
public:
    explicit SignalPath(const SensorBox& box)
        : box_(&box), calibrated_(box.constants), in_box_(box.set_in_box) {}

    /// Fills in the sample's values. If a flag or an impossible value makes it a fault, gives the cause.
    [[nodiscard]] std::optional<std::string> measure(const Telegram& telegram, Sample& sample) const;

    /// The telegram that `measure` turns into this wind. It has every field, with all flags at an accepted
    /// value.
    [[nodiscard]] Telegram telegram_for(WindVector wind, double azimuth, double temperature) const;

private:
    [[nodiscard]] PathSpeeds measured_speeds(const Telegram& telegram, Azimuth azimuth, Sample& sample) const;

    const SensorBox* box_;
    Conversion calibrated_, in_box_;
};

}  // namespace spinwind
