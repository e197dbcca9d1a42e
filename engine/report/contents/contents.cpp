#include "engine/report/contents/contents.hpp"

#include <numeric>

namespace spinwind::report {

std::vector<double> Stored::operator()(const std::string& name) const {
    return has(name) ? data.numbers(name) : std::vector<double>{};
}

std::vector<double> Stored::operator()(const std::string& name, std::size_t place) const {
    if (!has(name)) return {};
    const auto values = data.numbers(name);
    const std::size_t count = data.shape(data.at(name).dimensions).at(0);
    if (place >= count) throw std::out_of_range(name + " is too short");
    const auto part = std::span(values).subspan(place * (values.size() / count), values.size() / count);
    return {part.begin(), part.end()};
}

std::vector<std::string> Stored::texts(const std::string& name) const {
    return has(name) ? data.texts(name) : std::vector<std::string>{};
}

Signal Stored::view(const std::string& name) const {
    const Values* values = has(name) ? &data.at(name).values : nullptr;
    if (const auto* doubles = std::get_if<std::vector<double>>(values)) return std::span(*doubles);
    if (const auto* floats = std::get_if<std::vector<float>>(values)) return std::span(*floats);
    return {};
}

Document start_document(const Stored& results, std::string subtitle, std::vector<Cells> more) {
    Document document{results.attribute("name"), std::move(subtitle)};
    more.insert(more.begin(),
                {{"Results computed by"}, {"spinwind " + results.attribute("program_version")}});
    more.push_back({{"Format of results.h5"}, {results.attribute("format_version")}});
    more.push_back({{"Report written by"}, {"spinwind " + results.report_version}});
    document.repeating.add(Table{"The run", {"Item", "Value"}, std::move(more)});
    if (const auto files = results.attribute("input_files"); !files.empty())
        document.repeating.listings.push_back({"Input files and their SHA-256 checksums", files});
    return document;
}

std::size_t usual_place(const std::vector<double>& speeds) {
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

std::vector<std::size_t> places(std::size_t count) {
    std::vector<std::size_t> all(count);
    std::iota(all.begin(), all.end(), 0);
    return all;
}

}  // namespace spinwind::report
