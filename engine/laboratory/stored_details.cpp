#include "engine/laboratory/stored_details.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/core/work.hpp"
#include "engine/laboratory/measured_days.hpp"

namespace spinwind::laboratory {
namespace {

/// The names of all variables and attributes that hold details start so.
constexpr std::string_view details_prefix = "report_";

void remove_details(Dataset& results) {
    auto warnings = results.optional_texts("warning");
    for (const std::string& own : results.optional_texts("report_warning")) std::erase(warnings, own);
    std::erase_if(results.attributes,
                  [](const auto& entry) { return entry.first.starts_with(details_prefix); });
    std::erase_if(results.variables, [](const Variable& variable) {
        return variable.name.starts_with(details_prefix) || variable.name == "warning";
    });
    add_warnings(warnings, results);
}

class DetailsWriter {
public:
    DetailsWriter(Dataset& results, bool is_part)
        : results_(&results), is_part_(is_part), turbines_(turbines_in(results)) {}

    /// Returns the warnings.
    std::vector<std::string> write(const ReportDetails& details) {
        for (const auto& [key, text] : details.texts)
            results_->attributes[std::string(details_prefix) + key] = text;
        results_->attributes[has_details_attribute] = std::int64_t{1};
        add_instruments(concerned(details.instruments, "instrument"), details.instruments);
        add_pictures(concerned(details.pictures, "picture"));
        if (warnings_.empty()) return {};
        results_->add_axis("report_warning", "", "warning about the details of the report", warnings_);
        add_warnings(warnings_, *results_);
        return warnings_;
    }

private:
    template <class Item>
    std::vector<const Item*> concerned(const std::vector<Item>& items, const char* noun) {
        std::vector<const Item*> found;
        for (const Item& item : items) {
            const auto is_named = [&item](const std::string& name) {
                return lowercase(item.turbine) == lowercase(name);
            };
            if (item.turbine.empty() || turbines_.empty() || std::ranges::any_of(turbines_, is_named)) {
                found.push_back(&item);
            } else if (!is_part_) {
                warnings_.push_back(fmt::format(
                    "{}: this {} is left out of the report, because the results have no turbine named {}.",
                    item.where.text(), noun, in_quotes(item.turbine)));
            }
        }
        return found;
    }

    /// Adds a dimension with a number for each item, and returns a function that adds a variable along it.
    template <class Item>
    auto start_list(const std::string& axis, const char* description, const std::vector<const Item*>& items) {
        results_->add_axis(axis, "1", description,
                           gather(indices<std::int64_t>(items.size()), [](std::int64_t i) { return i + 1; }));
        return [this, axis, &items](const char* name, const char* meaning, auto value_of) {
            results_->add({axis + "_" + name, {axis}, "", meaning, gather(items, value_of)});
        };
    }

    void add_instruments(const std::vector<const CalibratedInstrument*>& items,
                         const std::vector<CalibratedInstrument>& all) {
        if (items.empty()) return;
        using Item = CalibratedInstrument;
        const auto as_text = [](Date Item::*date) {
            return [date](const Item* item) { return date_text(item->*date); };
        };
        const auto add = start_list("report_instrument", "instrument with one calibration", items);
        add("name", "what the instrument is used as", &Item::name);
        add("model", "make and type of the instrument", &Item::model);
        add("serial_number", "serial number of the instrument", &Item::serial_number);
        add("certificate", "number of the calibration certificate", &Item::certificate);
        add("turbine", "the one turbine that the instrument belongs to", &Item::turbine);
        add("calibrated", "date of the calibration", as_text(&Item::calibrated));
        add("expires", "last day on which the calibration is valid", as_text(&Item::expires));
        add("used_from", "first day in use", as_text(&Item::used_from));
        add("used_until", "last day in use", as_text(&Item::used_until));
        std::map<std::string, Days> days_by_turbine;
        add("validity",
            "valid, valid in part, not used, expired, calibrated later, dates missing or not checked",
            [&](const Item* item) {
                const auto [days, is_new] = days_by_turbine.try_emplace(item->turbine);
                if (is_new) days->second = measured_days(*results_, item->turbine);
                const Validity validity = validity_of(*item, all, days->second);
                for (const std::string& warning : validity.warnings)
                    warnings_.push_back(item->where.text() + ": " + warning);
                return validity.code;
            });
    }

    void add_pictures(const std::vector<const ReportPicture*>& items) {
        if (items.empty()) return;
        using Item = ReportPicture;
        const auto add = start_list("report_picture", "photograph or drawing", items);
        add("caption", "text below the picture", &Item::caption);
        add("subject", "spinner, mounting, site, map or other", &Item::subject);
        add("turbine", "the one turbine that the picture belongs to", &Item::turbine);
        add("file", "name of the file that it was read from",
            [](const Item* item) { return item->file.path; });
        add("sha256", "checksum of that file", [](const Item* item) { return item->file.sha256; });
        add("type", "png or jpeg", [](const Item* item) { return item->image.type; });
        add("width", "width in pixels", [](const Item* item) { return item->image.width; });
        add("height", "height in pixels", [](const Item* item) { return item->image.height; });
        add("size", "number of its bytes in report_picture_bytes",
            [](const Item* item) { return static_cast<std::int64_t>(item->image.bytes.size()); });
        std::vector<std::int8_t> bytes;
        for (const Item* item : items)
            bytes.insert(bytes.end(), item->image.bytes.begin(), item->image.bytes.end());
        results_->add_axis("report_picture_bytes", "1", "files of all pictures, one after the other",
                           std::move(bytes));
    }

    Dataset* results_;
    bool is_part_;
    std::vector<std::string> turbines_;
    std::vector<std::string> warnings_;
};

}  // namespace

std::vector<std::string> uncalibrated_instruments(const Dataset& results) {
    const auto codes = results.optional_texts("report_instrument_validity");
    std::vector<std::string> names;
    for (std::size_t i = 0; i < codes.size(); ++i) {
        const std::string& name = results.texts("report_instrument_name").at(i);
        if ((codes[i] == "expired" || codes[i] == "calibrated later") && std::ranges::count(names, name) == 0)
            names.push_back(name);
    }
    return names;
}

void store_details(const ReportDetails& details, Dataset& results, Monitor& monitor) {
    if (details.yaml.empty()) return;
    remove_details(results);
    for (const std::string& warning : DetailsWriter(results, false).write(details)) monitor.warning(warning);
    if (results.attribute_text("kind") != "fleet") return;
    for (auto& [folder, turbine] : results.parts) {
        remove_details(turbine);
        DetailsWriter(turbine, true).write(details);
    }
}

}  // namespace spinwind::laboratory
