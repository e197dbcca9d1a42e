#include "engine/measure/fleet/simulated_farm.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/random.hpp"
#include "engine/measure/records/records.hpp"
#include "engine/measure/records/row_steps.hpp"

namespace spinwind::measure {
namespace {

constexpr int records_a_day = 144;

/// Normal noise of variance 1 that keeps its value for about some days.
class LastingNoise {
public:
    LastingNoise(std::uint64_t stream, double days)
        : stream_{1, Purpose::example, stream}, memory_(std::exp(-1 / (days * records_a_day))) {}

    double next() {
        const auto words = stream_.words(count_);
        const double normal =
            std::sqrt(-2 * std::log(unit_interval(words[0]))) * std::cos(2 * pi * unit_interval(words[1]));
        return value_ = count_++ == 0 ? normal : memory_ * value_ + std::sqrt(1 - square(memory_)) * normal;
    }

private:
    RandomStream stream_;
    double memory_, value_ = 0;
    std::uint64_t count_ = 0;
};

struct SimulatedTurbine {
    const char* name;
    double yaw_before, yaw_after, efficiency;
    LastingNoise weather, gusts;  ///< Of its own place.
};

/// In kW, with a soft knee at rated power.
double simulated_power(double speed, double density, double efficiency) {
    constexpr double rated = 2000;
    const TestTurbine turbine{rated, 90};
    const double power =
        0.45 * efficiency * (wind_power(turbine, density, speed) - wind_power(turbine, density, 3));
    return power <= 0 ? 0 : power / std::pow(1 + std::pow(power / rated, 6), 1.0 / 6);
}

}  // namespace

std::string simulated_farm_table() {
    using namespace std::chrono;
    constexpr sys_days start = 2026y / March / 1;
    constexpr sys_days correction = 2026y / May / 1;
    constexpr sys_days end = 2026y / July / 1;
    std::uint64_t stream = 0;
    const auto turbine_with = [&stream](const char* name, double yaw_before, double yaw_after,
                                        double efficiency) {
        stream += 2;
        return SimulatedTurbine{name,
                                yaw_before,
                                yaw_after,
                                efficiency,
                                LastingNoise(100 + stream, 1),
                                LastingNoise(101 + stream, 1e-4)};
    };
    std::array turbines{turbine_with("T1", 1, 1, 1), turbine_with("T2", -2, -2, 1),
                        turbine_with("T3", 12, 0, 1), turbine_with("T4", 0, 0, 0.94),
                        turbine_with("T5", 2, 2, 1)};
    LastingNoise east(0, 1);
    LastingNoise north(1, 1);
    LastingNoise warmth(2, 2);
    LastingNoise weather(3, 1.5);
    std::string text = "Turbine,Time,Spinner speed,Yaw error,Active power,Air density,State\n";
    for (Time time = start; time < end; time += ten_minutes) {
        const double season = seconds_of(time - start) / seconds_of(end - start);
        const double eastward = east.next();
        const double wind = 6.4 * std::hypot(eastward, north.next());
        const double density = 1.26 - 0.06 * season - 0.012 * warmth.next();
        // Shear and turbulence change the power of all turbines, with the weather and with the season.
        const double of_weather = 1.05 - 0.1 * season + 0.015 * weather.next();
        const std::string stamp = time_text(time, 0);
        for (SimulatedTurbine& turbine : turbines) {
            const double speed = wind * (1 + 0.05 * turbine.gusts.next());
            const double mean_yaw = time < correction ? turbine.yaw_before : turbine.yaw_after;
            const double yaw = mean_yaw + 3 * turbine.gusts.next();
            const double own_weather = 1 + 0.007 * turbine.weather.next();
            const double efficiency =
                turbine.efficiency * of_weather * own_weather * (1 + 0.04 * turbine.gusts.next());
            const bool runs = speed < 25;
            text +=
                fmt::format("{},{},{:.2f},{:.1f},{:.1f},{:.3f},{}\n", turbine.name, stamp, speed, yaw,
                            runs ? simulated_power(speed * std::cos(radians(yaw)), density, efficiency) : 0,
                            density, runs ? "run" : "stop");
        }
    }
    return text;
}

}  // namespace spinwind::measure
