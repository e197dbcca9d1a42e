#include "engine/simulate/scenario/mann_keys.hpp"

#include "mann/generate/lattice.hpp"
#include "mann/model/spectra.hpp"

namespace spinwind {
namespace {

using namespace keys;

constexpr Limits mean_speed_limits{0.01, 200};

void declare_model(KeyTable& table) {
    table.add("length_scale_m", number({1e-3, 1e5}), no_default(), "The length scale L.");
    table.add("gamma", number({0, mann::max_gamma}), no_default(), "The shear distortion Γ.");
    table.add("alpha_epsilon", number({1e-12, 1e6}), no_default(), "αε^(2/3), in m^(4/3)/s².");
}

void declare_tool(KeyTable& table) {
    table.add("tool", choice({"hawc2", "hawc2-before-13.1", "openfast"}), no_default(),
              "The program that reads the three files of a HAWC2 box. It decides the order of the values.");
}

void declare_constraints(KeyTable& table) {
    constexpr Limits positions{-1e9, 1e9};  // the grid's own limits get a message of their own
    table.add("constraints", section().list(0, 100000), no_default(),
              "Measured wind series that the box must reproduce, each along one line in x.");
    table.add("constraints.file", text(), required(), "A wind series, or the samples of a replay.");
    table.add("constraints.y_m", number(positions), required(),
              "The lateral position of the line, from the box's first point.");
    table.add("constraints.z_m", number(positions), required(),
              "The vertical position of the line, from the box's first point.");
    table.add("rate_hz", number({0.001, 1e4}), no_default(), "The sampling rate of each series.");
    table.add("columns", text().list(3, 3), no_default(), "The columns of u, v and w in each series.");
    table.add("align", flag(), by_default("false"),
              "Rotate each series so that u points along its mean wind.");
    table.add("mirror_v", flag(), by_default("false"), "Change the sign of v in each series.");
}

}  // namespace

void declare_grid(const std::string& section, const KeyDefault& absent, KeyTable& table) {
    table.add(path_below(section, "points"), integer(1, mann::max_axis_points).list(3, 3), absent,
              "The number of points of a box along x, y and z.");
    table.add(path_below(section, "spacing_m"), number({1e-6, 1e6}).list(3, 3), absent,
              "The spacing of the points along x, y and z.");
}

const KeyTable& generation_keys() {
    static const KeyTable all = [] {
        KeyTable table{"the box"};
        declare_model(table);
        declare_grid("", required(), table);
        table.add("seed", integer(0, UINT64_MAX), by_default("1"), "The seed of the first box.");
        table.add("compensation", flag(), by_default("true"),
                  "Restore the energy of the scales that are too small for the grid in y and z.");
        table.add("aperiodic", text(), by_default("''"),
                  "The axes along which the box must not repeat, as in yz.");
        table.add(
            "turbulence_intensity", number({1e-6, 1}), no_default(),
            "Scale each box so that the standard deviation of u is this fraction of the mean wind speed.");
        table.add("wind_speed_m_s", number(mean_speed_limits), no_default(),
                  "The mean wind speed U at the hub.");
        table.add("hub_height_m", number({0.01, 1e4}), no_default(), "The hub's height above the ground.");
        table.add("bottom_height_m", number({0, 1e4}), no_default(),
                  "The height of the grid's lowest row. By default the hub is in the middle of the grid.");
        table.add("iec_class", choice({"A+", "A", "B", "C"}), no_default(),
                  "The turbulence category of IEC 61400-1, which sets L, Γ and σ.");
        table.add("scale_at", choice({"box", "hub"}), by_default("box"),
                  "Whether the whole box or the line at the hub gets the requested standard deviation of u.");
        table.add("shear_exponent", number({-1, 1}), by_default("0"),
                  "The exponent of the mean wind's power law, for a .bts or .wnd file.");
        declare_tool(table);
        declare_constraints(table);
        return table;
    }();
    return all;
}

const KeyTable& inspection_keys() {
    static const KeyTable all = [] {
        KeyTable table{"the inspection"};
        table.add("box", text(), required(),
                  "The prefix of a box, one of its files, or a generated box in memory.");
        declare_grid("", no_default(), table);
        declare_tool(table);
        declare_model(table);
        return table;
    }();
    return all;
}

const KeyTable& fit_keys() {
    static const KeyTable all = [] {
        KeyTable table{"the fit"};
        table.add("rate_hz", number({0.01, 1000}), required(), "The sampling rate of the series.");
        table.add("columns", text().list(3, 3), by_default("[u, v, w]"), "The columns of the wind, in m/s.");
        table.add("period_s", number({1, 1e6}), by_default("600"), "The length of each periodogram.");
        table.add("max_frequency_hz", number({1e-4, 500}), no_default(),
                  "The highest frequency to fit. By default it is a tenth of the rate, which avoids a sonic "
                  "anemometer's aliasing and path averaging.");
        table.add("wind_speed_m_s", number(mean_speed_limits), no_default(),
                  "The mean wind speed. Give it if the series is aligned with the wind and its mean has been "
                  "removed.");
        return table;
    }();
    return all;
}

mann::Model read_model(const Setting& root, mann::Model model) {
    if (root.has("length_scale_m")) model.length_scale = root["length_scale_m"].number();
    if (root.has("gamma")) model.gamma = root["gamma"].number();
    if (root.has("alpha_epsilon")) model.alpha_epsilon = root["alpha_epsilon"].number();
    return model;
}

std::optional<LoadTool> read_tool(const Setting& root) {
    return root.has("tool") ? std::optional(static_cast<LoadTool>(root["tool"].choice())) : std::nullopt;
}

mann::Grid read_grid(const Setting& section) {
    const auto points = section["points"].items();
    const auto spacing = section["spacing_m"].items();
    mann::Grid grid;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        grid.points[axis] = points[axis].integer();
        grid.spacing[axis] = spacing[axis].number();
    }
    return grid;
}

}  // namespace spinwind
