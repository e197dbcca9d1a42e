#include "engine/calibrate/calibration_keys.hpp"

#include "engine/spinner/constant_limits.hpp"

namespace spinwind {

using namespace keys;

const KeyTable& conversion_keys() {
    static const KeyTable all = [] {
        KeyTable table{"the conversion"};
        table.add("to", choice({"wind", "paths", "calibrated"}), required(), "What to work out.");
        table.add("k1", number(k1_limits), no_default(), "By default it is the table's column, row by row.");
        table.add("k_alpha", number(k_alpha_limits), no_default(),
                  "By default it is the table's column, row by row.");
        table.add("tilt_deg", number(tilt_deg_limits), no_default(),
                  "By default it is the table's column, row by row.");
        table.add("from_k1", number(k1_limits), by_default("1"), "For calibrated: as the box was set.");
        table.add("from_k_alpha", number(k_alpha_limits), by_default("1"),
                  "For calibrated: as the box was set.");
        table.add("from_tilt_deg", number(tilt_deg_limits), no_default(),
                  "For calibrated: as the box was set. By default it is tilt_deg.");
        return table;
    }();
    return all;
}

const KeyTable& zero_wind_keys() {
    static const KeyTable all = [] {
        KeyTable table{"the calibration"};
        table.add("path_length_m", number(path_length_limits), no_default(), "For times of flight.");
        table.add("temperature_c", number({-60, 70}), no_default(), "Of the air, for times of flight.");
        return table;
    }();
    return all;
}

const KeyTable& tunnel_keys() {
    static const KeyTable all = [] {
        KeyTable table{"the calibration"};
        table.add("path_angle_deg", number(path_angle_deg_limits), required(),
                  "As measured on the mounting plate.");
        table.add("u_path_angle_deg", number({0, 10}), by_default("0.2"), "Its standard uncertainty.");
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
        table.add("sorted_slopes", flag(), by_default("false"), "Take F2x from sorted speeds.");
        return table;
    }();
    return all;
}

const KeyTable& angle_keys() {
    static const KeyTable all = [] {
        KeyTable table{"the calibration"};
        table.add("method", choice({"wsr", "ggref", "tantan", "wsr-unbiased", "inflow"}), by_default("wsr"),
                  "Four methods for a yawing test, and one for known inflow angles.");
        table.add("k1", number(k1_limits), by_default("1"), "As the box was set.");
        table.add("k_alpha", number(k_alpha_limits), by_default("1"), "As the box was set.");
        table.add("tilt_deg", number(tilt_deg_limits), no_default(),
                  "As the box was set. A yawing test needs it.");
        table.add(
            "span_deg", number({10, 90}), no_default(),
            "To each side of the wind. By default it is 60 for wsr and wsr-unbiased, and otherwise 45.");
        table.add("rate_hz", number({0.01, 1000}), by_default("10"), "For a table without time_s.");
        table.add("inflow_angle_deg", number({1, 89}), no_default(),
                  "For inflow. By default it is the table's column.");
        return table;
    }();
    return all;
}

const KeyTable& speed_keys() {
    static const KeyTable all = [] {
        KeyTable table{"the calibration"};
        table.add("k1", number(k1_limits), by_default("1"),
                  "The constant that the speeds were measured with.");
        table.add("stopped", flag(), by_default("false"), "The rotor stood still in all records.");
        table.add("above_m_s", number({4, 50}), by_default("15"),
                  "The reference speed beyond which a turning rotor induces little.");
        return table;
    }();
    return all;
}

}  // namespace spinwind
