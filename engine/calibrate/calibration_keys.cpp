#include "engine/calibrate/calibration_keys.hpp"

#include "engine/spinner/constant_limits.hpp"

namespace spinwind {

using namespace keys;

const KeyTable& conversion_keys() {
    static const KeyTable all = [] {
        KeyTable table{"the conversion"};
        table.add("to", choice({"wind", "paths", "calibrated"}), required(),
                  "What to convert the samples to.");
        table.add("k1", number(k1_limits), no_default(),
                  "The speed constant. By default, each row's value is read from the table's column k1.");
        table.add(
            "k_alpha", number(k_alpha_limits), no_default(),
            "The angle constant. By default, each row's value is read from the table's column k_alpha.");
        table.add("tilt_deg", number(tilt_deg_limits), no_default(),
                  "The shaft tilt. By default, each row's value is read from the table's column tilt_deg.");
        table.add("from_k1", number(k1_limits), by_default("1"),
                  "The k1 that was set in the box. Only the conversion to calibrated uses it.");
        table.add("from_k_alpha", number(k_alpha_limits), by_default("1"),
                  "The k_alpha that was set in the box. Only the conversion to calibrated uses it.");
        table.add("from_tilt_deg", number(tilt_deg_limits), no_default(),
                  "The shaft tilt that was set in the box, by default tilt_deg. Only the conversion to "
                  "calibrated uses it.");
        return table;
    }();
    return all;
}

const KeyTable& zero_wind_keys() {
    static const KeyTable all = [] {
        KeyTable table{"the calibration"};
        table.add("path_length_m", number(path_length_limits), no_default(),
                  "The length of a sonic path. Times of flight need it.");
        table.add("temperature_c", number({-60, 70}), no_default(),
                  "The air temperature. Times of flight need it.");
        return table;
    }();
    return all;
}

const KeyTable& tunnel_keys() {
    static const KeyTable all = [] {
        KeyTable table{"the calibration"};
        table.add("path_angle_deg", number(path_angle_deg_limits), required(),
                  "The path angle, as measured on the mounting plate.");
        table.add("u_path_angle_deg", number({0, 10}), by_default("0.2"),
                  "The standard uncertainty of the path angle.");
        return table;
    }();
    return all;
}

const KeyTable& lateral_keys() {
    static const KeyTable all{"the calibration"};
    return all;
}

const KeyTable& internal_keys() {
    static const KeyTable all = [] {
        KeyTable table{"the calibration"};
        table.add("sorted_slopes", flag(), by_default("false"),
                  "Calculate the factors f2 from the sorted path speeds.");
        return table;
    }();
    return all;
}

const KeyTable& angle_keys() {
    static const KeyTable all = [] {
        KeyTable table{"the calibration"};
        table.add("method", choice({"wsr", "ggref", "tantan", "wsr-unbiased", "inflow"}), by_default("wsr"),
                  "The method. Use inflow for known inflow angles, and one of the others for a yawing test.");
        table.add("k1", number(k1_limits), by_default("1"),
                  "The k1 that was set in the box during the test.");
        table.add("k_alpha", number(k_alpha_limits), by_default("1"),
                  "The k_alpha that was set in the box during the test.");
        table.add("tilt_deg", number(tilt_deg_limits), no_default(),
                  "The shaft tilt that was set in the box during the test. A yawing test needs it.");
        table.add("span_deg", number({10, 90}), no_default(),
                  "The largest yaw misalignment in the fit, to each side of the wind. By default it is 60 "
                  "for wsr and wsr-unbiased, and otherwise 45.");
        table.add("rate_hz", number({0.01, 1000}), by_default("10"),
                  "The sampling rate, for a table without the column time_s.");
        table.add("inflow_angle_deg", number({1, 89}), no_default(),
                  "The inflow angle for the method inflow. By default it is read from the table's column.");
        return table;
    }();
    return all;
}

const KeyTable& speed_keys() {
    static const KeyTable all = [] {
        KeyTable table{"the calibration"};
        table.add("k1", number(k1_limits), by_default("1"),
                  "The k1 that the wind speeds were measured with.");
        table.add("stopped", flag(), by_default("false"),
                  "Set this if the rotor stood still in all records.");
        table.add("above_m_s", number({4, 50}), by_default("15"),
                  "Records with a turning rotor are used only above this reference speed, where the "
                  "induction is small.");
        return table;
    }();
    return all;
}

}  // namespace spinwind
