#include "hardware/samples/box.hpp"

#include <fmt/format.h>

#include "engine/core/terminal.hpp"
#include "engine/core/words.hpp"
#include "engine/io/table/table_reader.hpp"
#include "engine/io/yaml/setting.hpp"
#include "engine/measure/transfer/transfer_origin.hpp"

namespace spinwind {
namespace {

constexpr Limits constant_limits{0.05, 10};

SerialSettings read_serial(const Setting& root) {
    const auto section = root.section("serial", {"baud", "framing"});
    const auto framing = section.optional("framing", "8N1");
    const std::string text = lowercase(framing.text());
    const auto is_among = [&text](std::size_t place, std::string_view letters) {
        return letters.find(text[place]) != std::string_view::npos;
    };
    if (text.size() != 3 || !is_among(0, "78") || !is_among(1, "neo") || !is_among(2, "12"))
        framing.fail("must give data bits (7 or 8), parity (N, E or O) and stop bits (1 or 2), as in 8N1.");
    return {static_cast<unsigned>(section.optional("baud", "9600").integer(50, 4'000'000)),
            static_cast<unsigned>(text[0] - '0'), text[1], text[2] == '2'};
}

void read_paths(const Setting& calibration, SensorBox& box) {
    if (box.signals != Signals::times_of_flight) return;
    const auto lengths = calibration.required("path_length_m");
    for (std::size_t i = 0; i < 3; ++i) {
        box.paths[i].length = (lengths.is_list() ? lengths.items(3, 3)[i] : lengths).number({0.01, 2});
        box.paths[i].blockage = calibration.optional("blockage_factor", "1.1534").number({0.5, 2});
    }
}

void read_sensor(const Setting& calibration, std::size_t sensor, SensorBox& box) {
    auto& line = box.lines[sensor];
    if (calibration.has("wind_tunnel")) {
        const auto certificate = calibration.required("wind_tunnel")
                                     .items(3, 3)[sensor]
                                     .with_keys({"slope", "offset_m_s", "path_angle_deg"});
        line = SpeedLine{certificate.required("slope").number({0.2, 5}),
                         certificate.required("offset_m_s").number({-5, 5})}
                   .along_path(radians(certificate.required("path_angle_deg").number({0, 80})));
    }
    if (calibration.has("zero_wind")) {
        const auto zero = calibration.required("zero_wind").items(3, 3)[sensor];
        if (box.signals == Signals::times_of_flight) {
            zero.with_keys({"to_s", "from_s"});
            box.paths[sensor].delays = {zero.required("to_s").number({-1e-3, 1e-3}),
                                        zero.required("from_s").number({-1e-3, 1e-3})};
        } else {
            line.offset -= line.slope * zero.with_keys({"offset_m_s"}).required("offset_m_s").number({-5, 5});
        }
    }
    if (calibration.has("internal")) {
        const auto internal = calibration.required("internal").with_keys({"f1", "f2"});
        auto& factors = box.internal ? *box.internal : box.internal.emplace();
        factors.f1[sensor] = internal.required("f1").items(3, 3)[sensor].number({0.5, 1.5});
        factors.f2[sensor] = internal.required("f2").items(3, 3)[sensor].number({0.5, 1.5});
    }
}

void read_transfer_function(const std::filesystem::path& file, const measure::BoxConstants& constants,
                            SensorBox& box) {
    TableReader table(file, {"spinner_m_s", "reference_m_s"}, measure::origin_columns());
    box.files.push_back(file);
    Curve& curve = box.transfer_function.emplace();
    while (table.next_row()) {
        if (curve.x.empty()) {
            const auto warning = measure::constants_warning(
                file.string(), measure::read_origin(table, 2).constants, constants);
            if (!warning.empty()) warn(warning);
        }
        if (!(table.number(1) > 0) || !(table.number(0) > (curve.x.empty() ? 0 : curve.x.back())))
            throw InputError(table.where(),
                             "both speeds must be positive, and the spinner's must rise from row to row.");
        curve.x.push_back(table.number(0));
        curve.y.push_back(table.number(1));
    }
    if (curve.x.size() < 2) throw InputError({file.string()}, "a transfer function needs two or more rows.");
}

void read_calibration(const Setting& root, const std::filesystem::path& folder, SensorBox& box) {
    std::vector<std::string> keys{"transfer_function"};
    const bool is_spinner = box.signals != Signals::three_components;
    if (is_spinner) keys.insert(keys.end(), {"k1", "k_alpha", "zero_wind", "wind_tunnel", "internal"});
    if (box.signals == Signals::times_of_flight)
        keys.insert(keys.end(), {"path_length_m", "blockage_factor"});
    const auto calibration = root.section("calibration", keys);
    if (is_spinner)

        box.constants = {calibration.required("k1").number(constant_limits),
                         calibration.required("k_alpha").number(constant_limits),
                         radians(root.required("tilt_deg").number({-30, 30}))};
    if (calibration.has("transfer_function")) {
        const auto [k1, k_alpha, tilt] = box.constants;
        read_transfer_function(
            calibration.required("transfer_function").path(folder),
            is_spinner ? measure::BoxConstants{k1, k_alpha, degrees(tilt)} : measure::BoxConstants{}, box);
    }
    if (!is_spinner) return;

    read_paths(calibration, box);
    for (const char* key : {"zero_wind", "wind_tunnel", "internal"}) {
        if (calibration.has(key) && !box.has_azimuth())
            calibration.required(key).fail(
                "is of single sensors, which cannot be told apart without the azimuth. Set it in the box.");
    }
    for (std::size_t sensor = 0; sensor < 3; ++sensor) read_sensor(calibration, sensor, box);
    if (box.signals != Signals::own_reading) return;
    const auto own = root.required("set_in_box").with_keys({"k1", "k_alpha", "tilt_deg"});
    box.set_in_box = {
        own.required("k1").number(constant_limits), own.required("k_alpha").number(constant_limits),
        own.has("tilt_deg") ? radians(own.required("tilt_deg").number({-30, 30})) : box.constants.tilt};
}

void read_filters(const Setting& root, SensorBox& box) {
    const auto filters = root.section("filters", {"accept", "frozen_s", "spike_m_s"});
    const auto accept =
        filters.section("accept", {field::names.begin() + field::status, field::names.begin() + field::date});
    for (const Field flag :
         {field::status, field::speed_quality, field::acc_quality, field::calculation_quality}) {
        const auto name = field::names[flag];
        const bool is_sent = box.layout.has(flag) || (flag == field::status && !box.layout.prefixes.empty());
        if (accept.has(name) && !is_sent)
            accept.required(name).fail("is not among the telegram's fields. Remove it.");
        if (!is_sent || (flag == field::status && !accept.has(name))) continue;
        auto& values = box.accepted.emplace_back(flag, 0).second;
        for (const auto& item : accept.optional(name, "[0]").items(1, 1000))
            values.push_back(item.number({-1e15, 1e15}));
    }
    const double frozen = filters.optional("frozen_s", "5").number({0, 60});
    box.frozen_samples = frozen > 0 ? std::max<std::size_t>(10, std::lround(frozen * box.rate)) : 0;
    box.spike = filters.optional("spike_m_s", "8").number({0, 100});
}

}  // namespace

SensorBox load_box(const std::filesystem::path& file, const std::vector<std::string>& overrides) {
    auto tree = read_yaml(file);
    for (const auto& assignment : overrides) apply_override(tree, assignment);
    const Setting root(tree, "the box file");
    root.with_keys({"telegram", "serial", "rate_hz", "tilt_deg", "set_in_box", "calibration", "filters"});
    SensorBox box;
    box.files = {file};
    read_telegram_section(root.required("telegram"), box);
    if (root.has("set_in_box") && box.signals != Signals::own_reading)
        root.required("set_in_box")
            .fail("is for telegrams with the box's own speed, yaw and inclination. Remove it.");
    box.serial = read_serial(root);
    box.rate = root.required("rate_hz").number({0.01, 1000});
    read_calibration(root, file.parent_path(), box);
    read_filters(root, box);
    return box;
}

}  // namespace spinwind
