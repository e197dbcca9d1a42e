#include "hardware/emulate.hpp"

#include <fmt/format.h>

#include <thread>
#include <utility>

#include "engine/core/random.hpp"
#include "hardware/samples/signal_path.hpp"

namespace spinwind {
namespace {

constexpr std::string_view line_end = "\r\n";

/// In one of the ways that a serial line does it.
std::string damaged(std::string telegram, std::uint64_t way, std::uint64_t where) {
    const std::size_t index = 1 + where % (telegram.size() / 2);
    switch (way % 4) {
        case 0:
            return telegram.erase(index).append(line_end);
        case 1:
            return telegram.erase(0, telegram.size() - index).append(line_end);
        case 2:
            return telegram.insert(index, "\xfe\x07").append(line_end);
        default:
            return telegram;  // it runs into the next
    }
}

}  // namespace

std::string emulate(const SensorBox& box, const WindSeries& wind, const EmulatorSettings& settings,
                    const std::function<void(std::string_view)>& write) {
    const SignalPath path(box);
    const Rotation turn(settings.align ? -reading_of(mean_wind(wind.samples)).yaw : 0);
    const RandomStream faults{settings.seed, Purpose::emulation, 0};
    const auto began = std::chrono::steady_clock::now();
    std::size_t dropped = 0;
    std::size_t corrupted = 0;
    std::string bytes;
    for (std::size_t i = 0; i < wind.samples.size(); ++i) {
        const double seconds = static_cast<double>(i) / box.rate;
        Telegram telegram = path.telegram_for(turn.sideways(wind.samples[i]),
                                              settings.rotor_rpm * pi / 30 * seconds, settings.temperature);
        telegram.values[field::rotor_rpm] = settings.rotor_rpm;
        telegram.time = settings.start + duration_of(seconds);
        const auto [drop, damage, way, where] = faults.words(i);
        if (unit_interval(drop) < settings.dropouts) {
            ++dropped;
        } else if (unit_interval(damage) < settings.corruption) {
            ++corrupted;
            bytes += damaged(format_telegram(telegram, box.layout), way, where);
        } else {
            bytes += format_telegram(telegram, box.layout).append(line_end);
        }
        if (settings.real_time) std::this_thread::sleep_until(began + duration_of(seconds));
        if (settings.real_time || bytes.size() > (1 << 16)) write(std::exchange(bytes, {}));
    }
    write(bytes);
    return fmt::format("{} simulated telegrams, of which {} dropped and {} damaged\n", wind.samples.size(),
                       dropped, corrupted);
}

}  // namespace spinwind
