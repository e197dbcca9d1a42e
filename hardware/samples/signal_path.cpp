#include "hardware/samples/signal_path.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace spinwind {
namespace {

struct Plausible {
    const char* name;
    double low, high;
};

constexpr double fastest_wind = 100;
constexpr std::array<Plausible, 12> plausible{
    {{"the gravity that the accelerometers measure", gravity / 2, 2 * gravity},
     {"a speed", -fastest_wind, fastest_wind},
     {"a speed", -fastest_wind, fastest_wind},
     {"a speed", -fastest_wind, fastest_wind},
     {"the speed", 0, fastest_wind},
     {"z", -fastest_wind, fastest_wind},
     {"the yaw", -360, 360},
     {"the inclination", -89, 89},
     {"the azimuth", -360, 360},
     {"the nacelle's direction", -998, 998},
     {"the rotor speed", -300, 300},
     {"the temperature", -70, 80}}};

std::optional<std::string> implausible(const Telegram& telegram, const Sample& sample, double gravity_size) {
    const auto& sent = telegram.values;
    const auto& [a, b, c] = sample.watched;
    const std::array values{gravity_size,
                            a,
                            b,
                            c,
                            sent[field::speed],
                            sent[field::z],
                            sent[field::yaw],
                            sent[field::inclination],
                            sent[field::azimuth],
                            sent[field::nacelle],
                            sample.rotor_rpm,
                            sample.temperature};
    for (std::size_t i = 0; i < values.size(); ++i) {
        const auto& [name, low, high] = plausible[i];
        if (values[i] < low || values[i] > high)
            return fmt::format("{} is {:.6g}, outside {:g} to {:g}", name, double{values[i]}, low, high);
    }
    if (!std::isfinite(sample.reading.horizontal_speed)) return "the wind speed is not a finite number";
    return std::nullopt;
}

}  // namespace

PathSpeeds SignalPath::measured_speeds(const Telegram& telegram, Azimuth azimuth, Sample& sample) const {
    const auto& values = telegram.values;
    if (box_->signals == Signals::own_reading) {
        sample.watched[0] = values[field::speed];
        return in_box_.path_speeds(vector_of({values[field::speed], radians(values[field::yaw]),
                                              radians(values[field::inclination])}),
                                   azimuth);
    }
    if (box_->signals == Signals::path_speeds)
        return sample.watched = {values[field::v1], values[field::v2], values[field::v3]};
    double temperature = 0;
    for (std::size_t i = 0; i < 3; ++i) {
        const auto reading =
            box_->paths[i].reading({values[field::t1_to + 2 * i], values[field::t1_from + 2 * i]});
        sample.watched[i] = reading.speed;
        temperature += reading.temperature / 3;
    }
    if (std::isnan(sample.temperature)) sample.temperature = temperature;
    return sample.watched;
}

std::optional<std::string> SignalPath::measure(const Telegram& telegram, Sample& sample) const {
    const auto& values = telegram.values;
    for (const auto& [flag, accepted] : box_->accepted) {
        if (std::ranges::count(accepted, values[flag]) > 0) continue;
        sample.fault = Fault::quality;
        return fmt::format("{} is {}", field::names[flag], values[flag]);
    }
    sample.temperature = values[field::temperature];
    sample.nacelle = radians(values[field::nacelle]);
    sample.rotor_rpm = values[field::rotor_rpm];
    SensedGravity sensed{{}, gravity};
    if (!std::isnan(values[field::azimuth])) {
        sample.azimuth = sensed.azimuth = Azimuth::of(radians(values[field::azimuth]));
    } else if (!std::isnan(values[field::p1])) {
        sensed = sensed_gravity({values[field::p1], values[field::p2], values[field::p3]});
        sample.azimuth = sensed.azimuth;
    }

    if (box_->signals == Signals::three_components) {
        sample.reading = reading_of({values[field::x], values[field::y], values[field::z]});
        sample.watched[0] = sample.reading.horizontal_speed;
    } else {
        PathSpeeds speeds = measured_speeds(telegram, sensed.azimuth, sample);
        for (std::size_t i = 0; i < 3; ++i) speeds[i] = box_->lines[i].calibrated(speeds[i]);
        if (box_->internal) speeds = box_->internal->corrected(speeds);
        sample.reading = reading_of(calibrated_.wind(speeds, sensed.azimuth));
        if (!std::isnan(sample.azimuth.sine)) sample.speeds = speeds;
    }
    auto cause = implausible(telegram, sample, sensed.size);
    if (cause) sample.fault = Fault::out_of_range;
    return cause;
}

Telegram SignalPath::telegram_for(WindVector wind, double azimuth, double temperature) const {
    Telegram telegram;
    auto& values = telegram.values;
    values.fill(0);
    for (const auto& [flag, accepted] : box_->accepted) values[flag] = accepted.front();
    values[field::x] = wind.x;
    values[field::y] = wind.y;
    values[field::z] = wind.z;
    values[field::temperature] = temperature;
    values[field::azimuth] = degrees(azimuth - 2 * pi * std::floor(azimuth / (2 * pi)));
    if (box_->signals == Signals::three_components) return telegram;

    const Azimuth turned = Azimuth::of(azimuth);
    PathSpeeds speeds =
        box_->internal.value_or(InternalFactors{}).distorted(calibrated_.path_speeds(wind, turned));
    for (std::size_t i = 0; i < 3; ++i) {
        values[field::v1 + i] = speeds[i] = box_->lines[i].measured(speeds[i]);
        values[field::p1 + i] = accelerations(turned)[i];
        const auto [to, from] = box_->paths[i].times({speeds[i], temperature});
        values[field::t1_to + 2 * i] = to;
        values[field::t1_from + 2 * i] = from;
    }
    if (box_->signals == Signals::own_reading) {
        const WindReading own = reading_of(in_box_.wind(speeds, turned));
        values[field::speed] = own.horizontal_speed;
        values[field::yaw] = degrees(own.yaw);
        values[field::inclination] = degrees(own.inclination);
    }
    return telegram;
}

}  // namespace spinwind
