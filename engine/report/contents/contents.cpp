#include "engine/report/contents/contents.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "engine/core/words.hpp"

namespace spinwind::report {

Signal optional_signal(const Dataset& results, const std::string& name) {
    const Values* values = results.has(name) ? &results.at(name).values : nullptr;
    if (const auto* doubles = std::get_if<std::vector<double>>(values)) return std::span(*doubles);
    if (const auto* floats = std::get_if<std::vector<float>>(values)) return std::span(*floats);
    if (const auto* view = std::get_if<std::span<const float>>(values)) return *view;
    return {};
}

Document start_document(const Dataset& results, std::string subtitle, std::vector<Cells> more) {
    Document document{results.attribute_text("name"), std::move(subtitle)};
    more.insert(more.begin(),
                {{"Results computed by"}, {"spinwind " + results.attribute_text("program_version")}});
    more.push_back({{"Format of results.h5"}, {results.attribute_text("format_version")}});

    document.repeating.add(Table{"The run", {"Item", "Value"}, std::move(more)});
    if (const auto files = results.attribute_text("input_files"); !files.empty())
        document.repeating.listings.push_back({"Input files and their SHA-256 checksums", files});
    return document;
}

void add_warning_paragraphs(const Dataset& results, Document& document) {
    for (const auto& warning : results.optional_texts("warning"))
        document.answer.paragraphs.push_back("Warning: " + warning);
}

std::string listed_with_and(std::vector<std::string> parts) {
    if (parts.size() < 2) return joined(parts, "");
    const std::string last = std::move(parts.back());
    parts.pop_back();
    return joined(parts, ", ") + " and " + last;
}

std::size_t usual_index(const std::vector<double>& speeds) {
    const auto distance = [](double speed) { return std::isnan(speed) ? 1e9 : std::abs(speed - 8); };
    return std::ranges::min_element(speeds, {}, distance) - speeds.begin();
}

std::vector<double> scaled(std::vector<double> values, double factor) {
    for (double& value : values) value *= factor;
    return values;
}

std::vector<double> percent_of(std::vector<double> values, const std::vector<double>& wholes) {
    for (std::size_t i = 0; i < values.size(); ++i) values[i] *= 100 / wholes.at(i);
    return values;
}

}  // namespace spinwind::report
