#include "engine/report/contents/outline.hpp"

#include <fmt/format.h>

namespace spinwind::report {

std::vector<OutlineItem> OutlineSection::items() const {
    auto all = figures;
    all.insert(all.end(), tables.begin(), tables.end());
    all.insert(all.end(), pictures.begin(), pictures.end());
    return all;
}

std::vector<OutlineSection> outline_of(const Document& document) {
    std::vector<OutlineSection> outline;
    int figures = 0;
    int tables = 0;
    int pictures = 0;
    for (const Section* section : document.sections()) {
        OutlineSection& own = outline.emplace_back(OutlineSection{section});
        for (const Plot& plot : section->plots)
            own.figures.push_back({fmt::format("Figure {}", ++figures), plot.title});
        for (const Table& table : section->tables)
            own.tables.push_back({fmt::format("Table {}", ++tables), table.title});
        for (const Picture& picture : section->pictures)
            own.pictures.push_back({fmt::format("Picture {}", ++pictures), picture.caption});
    }
    return outline;
}

}  // namespace spinwind::report
