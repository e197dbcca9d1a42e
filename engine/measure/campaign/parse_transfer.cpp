#include <cmath>

#include "engine/measure/campaign/campaign.hpp"
#include "engine/measure/campaign/parse.hpp"

namespace spinwind::measure::parsing {
namespace {

TunnelLine read_tunnel_line(const Setting& line) {
    const auto mean = [&line](const char* key) {
        Moments sensors;
        for (const auto& item : line[key].items()) sensors.add(item.number());
        return sensors.mean;
    };
    return {mean("slope"), mean("offset_m_s")};
}

void read_validity(const Setting& section, TransferSettings& transfer) {
    const auto validity = section["validity"];
    for (const auto& key : validity.declared_keys()) {
        auto& check = transfer.validity.emplace_back(ValidityCheck{validity.declaration(key).help, {}, {}});
        if (!validity.has(key)) continue;
        const auto answer = validity[key];
        check.same = answer["same"].flag();
        if (answer.has("evidence")) check.evidence = answer["evidence"].text();
    }
}

void read_bins(const Setting& section, TransferSettings& transfer) {
    transfer.bin_on_spinner =
        section.value_or("bin_on", transfer.fit_induction ? "spinner" : "reference").word() == "spinner";
    transfer.bin_width = section["bin_width_m_s"].number();
    transfer.min_records = section["min_records"].integer();
}

/// Where the spinner's function is not measured, that of a nacelle anemometer may still be.
void read_nacelle_bins(const Setting& section, Campaign& campaign, std::string_view reason) {
    if (campaign.has_nacelle_speed && campaign.reads("reference_speed"))
        return read_bins(section, campaign.transfer);
    for (const char* key : {"bin_on", "bin_width_m_s", "min_records"}) section.warn_if_given(key, reason);
}

void read_stored(const Setting& section, Campaign& campaign) {
    auto& transfer = campaign.transfer;
    const auto file = section["file"];
    transfer.file = file.table();
    if (!campaign.reads("spinner_speed"))
        file.fail("applies to spinner_speed, which no source has. Add it to columns.");
    transfer.second_turbine = section["turbine"].word() == "second";
    transfer.serves_fleet = campaign.is_fleet();
    if (section.has("wind_tunnel")) {
        const auto tunnel = section["wind_tunnel"];
        if (tunnel.has("k1")) {
            const double k1 = tunnel["k1"].number();
            if (!std::isnan(campaign.spinner.k1) && campaign.spinner.k1 != k1)
                tunnel["k1"].fail("differs from spinner.k1, which is the same constant. Remove one of them.");
            campaign.spinner.k1 = k1;
        }
        transfer.reference_tunnel = read_tunnel_line(tunnel["reference"]);
        transfer.second_tunnel = read_tunnel_line(tunnel["second"]);
    }
    read_validity(section, transfer);
    constexpr std::string_view reason = "when the transfer function is read from a file";
    section.warn_if_given("method", reason);
    read_nacelle_bins(section, campaign, reason);
    section.warn_if_given("f1", reason);
}

void read_none(const Setting& section, Campaign& campaign) {
    if (!campaign.reads("spinner_speed")) section["method"].warn("has no effect without spinner_speed.");
    read_nacelle_bins(section, campaign, "with method: none");
    section.warn_if_given("f1", "with method: none");
}

}  // namespace

void read_transfer(const Setting& root, Campaign& campaign) {
    const auto section = root["transfer_function"];
    auto& transfer = campaign.transfer;
    transfer.f1_above = section["f1_above_m_s"].number();
    if (section.has("file") && section.has("method") && section["method"].word() == "none")
        section["method"].fail(
            "is none, but transfer_function.file names a transfer function. Remove one of the two keys.");
    if (section.has("file")) return read_stored(section, campaign);
    for (const char* key : {"turbine", "wind_tunnel", "validity"}) {
        if (section.has(key))
            section[key].fail(
                "applies only to a transfer function from another campaign. Set transfer_function.file, or "
                "remove this key.");
    }
    transfer.is_none = section["method"].word() == "none";
    if (transfer.is_none) return read_none(section, campaign);
    transfer.fit_induction = section["method"].word() == "induction";
    read_bins(section, transfer);
    if (!transfer.fit_induction) section.warn_if_given("f1", "without method: induction");
    if (section.has("f1")) transfer.f1 = section["f1"].number();
}

}  // namespace spinwind::measure::parsing
