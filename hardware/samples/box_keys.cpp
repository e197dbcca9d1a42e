#include "engine/spinner/constant_limits.hpp"
#include "hardware/samples/box.hpp"

namespace spinwind {
namespace {

using namespace keys;

void declare_telegram(KeyTable& table) {
    table.add("telegram", section(), required(), "The layout of one line from the box.");
    table.add(
        "telegram.fields",
        choice(std::vector<std::string>(field::names.begin(), field::names.end())).list(3, 64).or_by_name(),
        required(), "The fields in their order, or by their keys if the line has key=value pairs.");
    table.add("telegram.separator", text(), no_default(),
              "The character between the fields. By default it is a semicolon, or a space between key=value "
              "pairs.");
    table.add("telegram.decimal", choice({".", ","}), by_default("'.'"), "The decimal mark.");
    table.add(
        "telegram.prefixes", text().list(1, 64).or_by_name(), no_default(),
        "The texts that a line may start with, or a map from each such text to the status that it means.");
    table.add("telegram.scale", section(), by_default("{}"),
              "The factors that convert the numbers in the fields to their standard units.");
    for (const auto name : std::span(field::names).first(field::status))
        table.add(path_below("telegram.scale", name), number({-1e9, 1e9}), no_default(),
                  "The factor on this field.");
    table.add("telegram.time_format", choice({"iso", "day_first", "month_first", "unix"}), by_default("iso"),
              "How the time is written.");
    table.add("telegram.utc_offset_h", number({-14, 14}), by_default("0"),
              "The offset from UTC, for timestamps that do not state one.");
    table.add("telegram.time_resolution_s", number({0, 1}), by_default("0"),
              "The resolution of the timestamps, if it is coarser than the sampling interval.");
}

void declare_calibration(KeyTable& table) {
    table.add("calibration", section(), by_default("{}"), "The results of spinwind calibrate.");
    table.add("calibration.transfer_function", text(), no_default(),
              "A campaign's transfer_function.csv, for the free wind speed.");
    table.add("calibration.k1", number(k1_limits), no_default(),
              "The speed constant. A spinner anemometer needs it.");
    table.add("calibration.k_alpha", number(k_alpha_limits), no_default(),
              "The angle constant. A spinner anemometer needs it.");
    table.add("calibration.path_length_m", number(path_length_limits).list(3, 3).or_single(), no_default(),
              "The length of a sonic path, for times of flight. Give one length, or one for each sensor.");
    table.add("calibration.blockage_factor", number({0.5, 2}), by_default("1.1534"),
              "The blockage factor K0, for times of flight.");
    table.add("calibration.zero_wind", section().list(3, 3), no_default(),
              "What each sensor reads in still air.");
    table.add("calibration.zero_wind.offset_m_s", number({-5, 5}), no_default(),
              "The path speed in still air, for a box that sends path speeds.");
    table.add("calibration.zero_wind.to_s", number({-1e-3, 1e-3}), no_default(),
              "The delay of the time of flight with the wind.");
    table.add("calibration.zero_wind.from_s", number({-1e-3, 1e-3}), no_default(),
              "The delay of the time of flight against the wind.");
    table.add("calibration.wind_tunnel", section().list(3, 3), no_default(),
              "The wind tunnel calibration of each sensor, from its certificate.");
    table.add("calibration.wind_tunnel.slope", number({0.2, 5}), required(),
              "The slope of the line from the sensor's speed to the tunnel's speed.");
    table.add("calibration.wind_tunnel.offset_m_s", number({-5, 5}), required(),
              "The offset of the line from the sensor's speed to the tunnel's speed.");
    table.add("calibration.wind_tunnel.path_angle_deg", number(path_angle_deg_limits), required(),
              "The path's angle in the tunnel.");
    table.add("calibration.internal", section(), no_default(),
              "The factors that correct the differences between the three sensors.");
    table.add("calibration.internal.f1", number({0.5, 1.5}).list(3, 3), required(),
              "The ratio of each sensor's k1 to the spinner's k1.");
    table.add("calibration.internal.f2", number({0.5, 1.5}).list(3, 3), required(),
              "The ratio of each sensor's k2 to the spinner's k2.");

    table.add("set_in_box", section(), no_default(),
              "The constants that were set in the box, for telegrams with the box's own speed, yaw and "
              "inclination.");
    table.add("set_in_box.k1", number(k1_limits), required(), "The speed constant in the box.");
    table.add("set_in_box.k_alpha", number(k_alpha_limits), required(), "The angle constant in the box.");
    table.add("set_in_box.tilt_deg", number(tilt_deg_limits), no_default(),
              "The tilt in the box. By default it is tilt_deg.");
}

void declare_sample_filters(KeyTable& table) {
    const ValueForm values = number({-1e15, 1e15}).list(1, 1000);
    table.add("filters", section(), by_default("{}"), "Which samples are left out.");
    table.add("filters.accept", section(), by_default("{}"),
              "The values of each flag that mean a good sample.");
    for (const Field flag :
         {field::status, field::speed_quality, field::acc_quality, field::calculation_quality}) {
        table.add(path_below("filters.accept", field::names[flag]), values,
                  flag == field::status ? no_default() : by_default("[0]"), "The values that are accepted.");
    }
    table.add(
        "filters.frozen_s", number({0, 60}), by_default("5"),
        "A speed that stays the same for this long counts as frozen. The value 0 switches the check off.");
    table.add("filters.spike_m_s", number({0, 100}), by_default("8"),
              "A speed that jumps by more than this, and jumps back within a few samples, counts as a spike. "
              "The value 0 switches the check off.");
}

}  // namespace

const KeyTable& box_keys() {
    static const KeyTable all = [] {
        KeyTable table{"the box file"};
        declare_telegram(table);
        table.add("serial", section(), by_default("{}"), "The serial line.");
        table.add("serial.baud", integer(50, 4'000'000), by_default("9600"),
                  "The baud rate of the serial line.");
        table.add("serial.framing", text(), by_default("8N1"),
                  "The data bits, parity and stop bits, as in 8N1.");
        table.add("rate_hz", number({0.01, 1000}), required(), "The number of telegrams per second.");
        table.add("tilt_deg", number(tilt_deg_limits), no_default(),
                  "The shaft's tilt. A spinner anemometer needs it.");
        declare_calibration(table);
        declare_sample_filters(table);
        return table;
    }();
    return all;
}

}  // namespace spinwind
