#include "engine/laboratory/report_details.hpp"

namespace spinwind::laboratory {

void declare_report(KeyTable& table) {
    using namespace keys;
    const auto add_text = [&table](const char* path, const char* help) {
        table.add(path_below(report_key, path), text(), no_default(), help);
    };
    table.add(report_key, section(), no_default(), "What the report needs before it can be signed.");
    add_text("number", "The number of the report.");
    add_text("revision", "The revision of the report.");
    add_text("date", "The date on which the report is issued, as in 2026-03-31.");
    add_text("laboratory", "The name and address of the laboratory.");
    add_text("client", "The name and address of the client.");
    add_text("author", "The name and function of the person who signs as the author.");
    add_text("approver", "The name and function of the person who approves the report.");
    add_text("statement", "A text that stands above the signatures.");

    table.add("report.instruments", section().list(0, 10'000), no_default(),
              "The instruments, with one item for each calibration.");
    table.add("report.instruments.name", text(), required(), "What the instrument is used as.");
    add_text("instruments.model", "The make and type of the instrument.");
    add_text("instruments.serial_number", "The serial number of the instrument.");
    add_text("instruments.certificate", "The number of its calibration certificate.");
    add_text("instruments.calibrated", "The date of the calibration.");
    add_text("instruments.expires", "The last day on which the calibration is valid.");
    add_text("instruments.used_from", "Its first day in use, if it was installed during the campaign.");
    add_text("instruments.used_until", "Its last day in use, if it was removed during the campaign.");
    add_text("instruments.turbine", "In a fleet, the one turbine that the instrument belongs to.");

    table.add("report.pictures", section().list(0, 1000), no_default(),
              "Photographs and drawings. They are stored with the results.");
    table.add("report.pictures.file", text(), required(), "The path of a PNG or JPEG file.");
    add_text("pictures.caption", "The text below the picture. By default it is the name of the file.");
    table.add("report.pictures.subject", choice({"spinner", "mounting", "site", "map", "other"}),
              by_default("other"), "What the picture shows, of the things that the Best Practice asks for.");
    add_text("pictures.turbine", "In a fleet, the one turbine that the picture belongs to.");
}

}  // namespace spinwind::laboratory
