#include <fmt/format.h>

#include "engine/measure/campaign/parse.hpp"

namespace spinwind::measure::parsing {
namespace {

/// Pedersen and Gómez Arranz 2018, Annex A.
constexpr std::array<std::pair<const char*, const char*>, 7> validity_items{{
    {"spinner_geometry", "Spinner geometry"},
    {"sensor_mounting", "Sensor positions and path orientations"},
    {"blade_type", "Blade type, with aerodynamic devices"},
    {"blade_root", "Blade root shape, within 50 mm"},
    {"control_software", "Control software and version"},
    {"control_parameters", "Control parameters"},
    {"operational_modes", "Operational modes"},
}};

TunnelLine read_tunnel_line(const Setting& line) {
    line.with_keys({"slope", "offset_m_s"});
    const auto mean = [&line](const char* key, Limits limits) {
        Moments sensors;
        for (const auto& item : line.required(key).items(1, 3)) sensors.add(item.number(limits));
        return sensors.mean;
    };
    return {mean("slope", {0.5, 2}), mean("offset_m_s", {-2, 2})};
}

void read_validity(const Setting& section, TransferSettings& transfer) {
    std::vector<std::string> keys(validity_items.size());
    std::ranges::transform(validity_items, keys.begin(), [](const auto& item) { return item.first; });
    const auto validity = section.section("validity", keys);
    for (const auto& [key, item] : validity_items) {
        auto& check = transfer.validity.emplace_back(ValidityCheck{item, {}, {}});
        if (!validity.has(key)) continue;
        const auto answer = validity.required(key).with_keys({"same", "evidence"});
        check.same = answer.required("same").flag();
        if (answer.has("evidence")) check.evidence = answer.required("evidence").text();
    }
}

void read_stored(const Setting& section, const std::filesystem::path& folder, Campaign& campaign) {
    auto& transfer = campaign.transfer;
    const auto file = section.required("file");
    transfer.file = file.path(folder);
    if (!campaign.reads("spinner_speed"))
        file.fail("applies to spinner_speed, which no source has. Add it to columns.");
    transfer.second_turbine = section.optional("turbine", "second").choice({"reference", "second"}) == 1;
    if (section.has("wind_tunnel")) {
        const auto tunnel = section.required("wind_tunnel").with_keys({"k1", "reference", "second"});
        if (tunnel.has("k1")) {
            const double k1 = tunnel.required("k1").number({0.05, 10});
            if (!std::isnan(campaign.spinner.k1) && campaign.spinner.k1 != k1)
                tunnel.required("k1").fail(
                    "differs from spinner.k1, which is the same constant. Remove one of them.");
            campaign.spinner.k1 = k1;
        }
        transfer.reference_tunnel = read_tunnel_line(tunnel.required("reference"));
        transfer.second_tunnel = read_tunnel_line(tunnel.required("second"));
    }
    read_validity(section, transfer);
    for (const char* key : {"method", "bin_on", "bin_width_m_s", "min_records", "f1"})
        warn_if_given(section, key, "on a function from a file", campaign);
}

}  // namespace

void read_transfer(const Setting& root, const std::filesystem::path& folder, Campaign& campaign) {
    const auto section =
        root.section("transfer_function", {"method", "bin_on", "bin_width_m_s", "min_records", "f1",
                                           "f1_above_m_s", "file", "turbine", "wind_tunnel", "validity"});
    auto& transfer = campaign.transfer;
    transfer.f1_above = section.optional("f1_above_m_s", "15").number({4, 50});
    if (section.has("file")) return read_stored(section, folder, campaign);
    for (const char* key : {"turbine", "wind_tunnel", "validity"}) {
        if (section.has(key))
            section.required(key).fail(
                "belongs to a function from another campaign. Name its file, or remove this.");
    }
    transfer.fit_induction = section.optional("method", "table").choice({"table", "induction"}) == 1;
    transfer.bin_on_spinner = section.optional("bin_on", transfer.fit_induction ? "spinner" : "reference")
                                  .choice({"reference", "spinner"}) == 1;
    transfer.bin_width = section.optional("bin_width_m_s", "0.5").number({0.1, 5});
    transfer.min_records = section.optional("min_records", "3").integer(2, 1'000'000);
    if (!transfer.fit_induction) warn_if_given(section, "f1", "without method: induction", campaign);
    if (section.has("f1")) transfer.f1 = section.required("f1").number({0.1, 10});
}

}  // namespace spinwind::measure::parsing
