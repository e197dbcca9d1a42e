#include "hardware/samples/box.hpp"

#include <algorithm>

#include "engine/core/words.hpp"
#include "engine/io/table/table_reader.hpp"
#include "engine/io/yaml/setting.hpp"
#include "engine/measure/campaign/campaign.hpp"
#include "engine/measure/transfer/transfer_origin.hpp"

namespace spinwind {
namespace {

SerialSettings read_serial(const Setting& root) {
    const auto section = root["serial"];
    const auto framing = section["framing"];
    const std::string text = lowercase(framing.text());
    const auto is_among = [&text](std::size_t index, std::string_view letters) {
        return letters.find(text[index]) != std::string_view::npos;
    };
    if (text.size() != 3 || !is_among(0, "78") || !is_among(1, "neo") || !is_among(2, "12"))
        framing.fail("must give data bits (7 or 8), parity (N, E or O) and stop bits (1 or 2), as in 8N1.");
    return {static_cast<unsigned>(section["baud"].integer()), static_cast<unsigned>(text[0] - '0'), text[1],
            text[2] == '2'};
}

void read_paths(const Setting& calibration, SensorBox& box) {
    if (box.signals != Signals::times_of_flight) return;
    const auto lengths = calibration["path_length_m"];
    for (std::size_t i = 0; i < 3; ++i) {
        box.paths[i].length = (lengths.is_list() ? lengths.items()[i] : lengths).number();
        box.paths[i].blockage = calibration["blockage_factor"].number();
    }
}

void read_sensor(const Setting& calibration, std::size_t sensor, SensorBox& box) {
    auto& line = box.lines[sensor];
    if (calibration.has("wind_tunnel")) {
        const auto certificate = calibration["wind_tunnel"].items()[sensor];
        line = SpeedLine{certificate["slope"].number(), certificate["offset_m_s"].number()}.along_path(
            radians(certificate["path_angle_deg"].number()));
    }
    if (calibration.has("zero_wind")) {
        const auto zero = calibration["zero_wind"].items()[sensor];
        if (box.signals == Signals::times_of_flight) {
            zero.with_keys({"to_s", "from_s"});
            box.paths[sensor].delays = {zero["to_s"].number(), zero["from_s"].number()};
        } else {
            line.offset -= line.slope * zero.with_keys({"offset_m_s"})["offset_m_s"].number();
        }
    }
    if (calibration.has("internal")) {
        const auto internal = calibration["internal"];
        auto& factors = box.internal ? *box.internal : box.internal.emplace();
        factors.f1[sensor] = internal["f1"].items()[sensor].number();
        factors.f2[sensor] = internal["f2"].items()[sensor].number();
    }
}

void read_transfer_function(const Columns& file, const measure::BoxConstants& constants, SensorBox& box,
                            Monitor& monitor) {
    TableReader table(file, {"spinner_m_s", "reference_m_s"}, measure::origin_columns(),
                      {.monitor = &monitor});
    box.files.emplace_back(file.source);
    Curve& curve = box.transfer_function.emplace();
    while (table.next_row()) {
        if (curve.x.empty()) {
            const auto warning =
                measure::constants_warning(file.source, measure::read_origin(table, 2).constants, constants);
            if (!warning.empty()) monitor.warning(warning);
        }
        if (!(table.number(1) > 0) || !(table.number(0) > (curve.x.empty() ? 0 : curve.x.back())))
            throw InputError(
                table.where(),
                "both speeds must be positive, and the spinner speed must rise from row to row.");
        curve.x.push_back(table.number(0));
        curve.y.push_back(table.number(1));
    }
    if (curve.x.size() < 2) throw InputError({file.source}, "a transfer function needs two or more rows.");
}

void read_calibration(const Setting& root, SensorBox& box) {
    std::vector<std::string> keys{"transfer_function"};
    const bool is_spinner = box.signals != Signals::three_components;
    if (is_spinner) keys.insert(keys.end(), {"k1", "k_alpha", "zero_wind", "wind_tunnel", "internal"});
    if (box.signals == Signals::times_of_flight)
        keys.insert(keys.end(), {"path_length_m", "blockage_factor"});
    const auto calibration = root["calibration"].with_keys(keys);
    if (is_spinner)

        box.constants = {calibration["k1"].number(), calibration["k_alpha"].number(),
                         radians(root["tilt_deg"].number())};
    if (calibration.has("transfer_function")) {
        const auto [k1, k_alpha, tilt] = box.constants;
        read_transfer_function(
            calibration["transfer_function"].table(),
            is_spinner ? measure::BoxConstants{k1, k_alpha, degrees(tilt)} : measure::BoxConstants{}, box,
            root.monitor());
    }
    if (!is_spinner) return;

    read_paths(calibration, box);
    for (const char* key : {"zero_wind", "wind_tunnel", "internal"}) {
        if (calibration.has(key) && !box.has_azimuth())
            calibration[key].fail(
                "applies to single sensors, whose speeds cannot be recovered without the azimuth. Enter this "
                "calibration in the box itself.");
    }
    for (std::size_t sensor = 0; sensor < 3; ++sensor) read_sensor(calibration, sensor, box);
    if (box.signals != Signals::own_reading) return;
    const auto own = root["set_in_box"];
    box.set_in_box = {own["k1"].number(), own["k_alpha"].number(),
                      own.has("tilt_deg") ? radians(own["tilt_deg"].number()) : box.constants.tilt};
}

void read_filters(const Setting& root, SensorBox& box) {
    const auto filters = root["filters"];
    const auto accept = filters["accept"];
    for (const Field flag :
         {field::status, field::speed_quality, field::acc_quality, field::calculation_quality}) {
        const auto name = field::names[flag];
        const bool is_sent = box.layout.has(flag) || (flag == field::status && !box.layout.prefixes.empty());
        if (accept.has(name) && !is_sent) accept[name].fail("is not among the telegram's fields. Remove it.");
        if (!is_sent || (flag == field::status && !accept.has(name))) continue;
        auto& values = box.accepted.emplace_back(flag, 0).second;
        for (const auto& item : accept[name].items()) values.push_back(item.number());
    }
    const double frozen = filters["frozen_s"].number();
    box.frozen_samples = frozen > 0 ? std::max<std::size_t>(10, std::lround(frozen * box.rate)) : 0;
    box.spike = filters["spike_m_s"].number();
}

}  // namespace

SensorBox load_box(Settings settings, Monitor& monitor) {
    const Setting root(settings, box_keys(), monitor);
    SensorBox box;
    box.files = {settings.file};
    read_telegram_section(root["telegram"], box);
    if (root.has("set_in_box") && box.signals != Signals::own_reading)
        root["set_in_box"].fail(
            "applies only to telegrams with the box's own speed, yaw and inclination. Remove it.");
    box.serial = read_serial(root);
    box.rate = root["rate_hz"].number();
    read_calibration(root, box);
    read_filters(root, box);
    return box;
}

}  // namespace spinwind
