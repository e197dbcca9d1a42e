#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <utility>
#include <vector>

#include "engine/core/curve.hpp"
#include "engine/io/yaml/keys.hpp"
#include "engine/io/yaml/setting.hpp"
#include "engine/spinner/internal_factors.hpp"
#include "engine/spinner/sonic.hpp"
#include "hardware/link/link.hpp"
#include "hardware/telegram/telegram.hpp"

namespace spinwind {

/// What a box's telegrams tell of the wind.
enum class Signals { path_speeds, times_of_flight, own_reading, three_components };

/// A box file, checked and in SI units. docs/sensor.md describes every key.
struct SensorBox {
    std::vector<std::filesystem::path> files;  ///< That it was read from.
    TelegramLayout layout;
    Signals signals = Signals::path_speeds;
    SerialSettings serial;
    double rate = 0;             ///< In Hz.
    Duration time_resolution{};  ///< Of stamps that are coarser than the sampling.

    SpinnerConstants constants{};  ///< The calibrated ones.
    SpinnerConstants set_in_box{};
    std::array<SonicPath, 3> paths;
    /// The zero-wind offset and the wind tunnel's line, from what the box sends to the calibrated speed.
    std::array<SpeedLine, 3> lines;
    std::optional<InternalFactors> internal;
    std::optional<Curve> transfer_function;  ///< The free wind speed by the spinner's.

    std::vector<std::pair<Field, std::vector<double>>>
        accepted;                    ///< The values of each flag that is checked.
    std::size_t frozen_samples = 0;  ///< 0 for no check.
    double spike = 0;                ///< In m/s; 0 for no check.

    [[nodiscard]] bool has_azimuth() const { return layout.has(field::azimuth) || layout.has(field::p1); }
    [[nodiscard]] Duration step() const { return duration_of(1 / rate); }
};

[[nodiscard]] const KeyTable& box_keys();

/// Throws InputError.
[[nodiscard]] SensorBox load_box(Settings settings, Monitor& monitor);

/// The part of `load_box` that reads the `telegram` section.
void read_telegram_section(const Setting& section, SensorBox& box);

}  // namespace spinwind
