#include <fmt/format.h>

#include <algorithm>

#include "engine/core/words.hpp"
#include "engine/io/yaml/setting.hpp"
#include "hardware/samples/box.hpp"

namespace spinwind {
namespace {

void read_entries(const Setting& section, TelegramLayout& layout) {
    constexpr std::size_t most = 64;
    const auto fields = section["fields"];
    const bool keyed = fields.is_map();
    for (const auto& item : keyed ? fields.entries() : fields.items()) {
        const auto field = static_cast<Field>(item.choice());
        if (field != field::ignore && layout.has(field))
            item.fail("names a field twice. Use ignore for one of them.");
        layout.entries.push_back({field, keyed ? item.key() : ""});
        if (keyed &&
            (item.key().empty() || item.key().find('=') != std::string::npos || layout.entries.size() > most))
            item.fail(
                "needs a key that is not empty and has no equals sign. A telegram may have at most 64 keys.");
    }
}

/// Whether the layout has these fields, which come together or not at all.
bool has_group(const Setting& fields, const TelegramLayout& layout, Field first, Field last) {
    std::vector<std::string> missing;
    for (std::size_t i = first; i <= last; ++i) {
        if (!layout.has(static_cast<Field>(i))) missing.emplace_back(field::names[i]);
    }
    if (!missing.empty() && missing.size() <= last - first)
        fields.fail(fmt::format("lacks {}, which the other fields need.", joined(missing, " and ")));
    return missing.empty();
}

Signals signals_of(const Setting& fields, const SensorBox& box) {
    const auto& layout = box.layout;
    const std::array present{has_group(fields, layout, field::v1, field::v3),
                             has_group(fields, layout, field::t1_to, field::t3_from),
                             has_group(fields, layout, field::speed, field::inclination),
                             has_group(fields, layout, field::x, field::z)};
    has_group(fields, layout, field::p1, field::p3);
    if (std::ranges::count(present, true) != 1) {
        fields.fail(
            "must give the wind in exactly one way: v1 to v3; t1_to to t3_from; speed, yaw and inclination; "
            "or x, y and z. Give any other field the name ignore.");
    }
    if ((present[0] || present[1]) && !box.has_azimuth())
        fields.fail("needs azimuth, or p1, p2 and p3, to find the position of the rotor.");
    if (layout.has(field::date) && !layout.has(field::time))
        fields.fail("has a date but no time. Add the time, or give the date field the name ignore.");
    return static_cast<Signals>(std::ranges::find(present, true) - present.begin());
}

void read_syntax(const Setting& section, TelegramLayout& layout) {
    const auto separator = section.value_or("separator", layout.is_keyed() ? "' '" : "';'");
    layout.decimal = section["decimal"].word().front();
    const std::string text = separator.text() == "\\t" ? "\t" : separator.text();
    if (text.size() != 1 || text[0] == layout.decimal || text.find_first_of("0123456789+-=\r\n") == 0)
        separator.fail(R"(must be one character that cannot be part of a number, such as ";", " " or "\t".)");
    layout.separator = text[0];
    if (section.has("prefixes")) {
        const auto prefixes = section["prefixes"];
        for (const auto& item : prefixes.is_map() ? prefixes.entries() : prefixes.items())
            layout.prefixes.push_back({prefixes.is_map() ? item.key() : item.text(),
                                       prefixes.is_map() ? item.number({-1e9, 1e9}) : 0});
    }
}

void read_scales(const Setting& section, TelegramLayout& layout) {
    const auto scales = section["scale"];
    for (std::size_t i = 0; i < field::status; ++i) {
        if (!scales.has(field::names[i])) continue;
        const auto scale = scales[field::names[i]];
        layout.scales[i] = scale.number();
        if (layout.scales[i] == 0 || !layout.has(static_cast<Field>(i)))
            scale.fail("must not be 0, and must belong to one of the telegram's fields.");
    }
}

}  // namespace

void read_telegram_section(const Setting& section, SensorBox& box) {
    auto& layout = box.layout;
    read_entries(section, layout);
    box.signals = signals_of(section["fields"], box);

    read_syntax(section, layout);
    read_scales(section, layout);

    const std::size_t format = section["time_format"].choice();
    layout.date_order = format < 3 ? std::optional(static_cast<DateOrder>(format)) : std::nullopt;
    if (layout.separator == ' ' && (format == 1 || format == 2) && !layout.has(field::date))
        section["time_format"].fail(
            "has a space between the date and the time, but the space is also the separator. List date and "
            "time as two fields.");
    layout.utc_offset = duration_of(3600 * section["utc_offset_h"].number());
    box.time_resolution = duration_of(section["time_resolution_s"].number());
}

}  // namespace spinwind
