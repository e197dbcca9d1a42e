#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "engine/report/contents/plot.hpp"
#include "engine/report/contents/table.hpp"

namespace spinwind::report {

/// Text that keeps its lines and spaces.
struct Listing {
    std::string title, text;
};

/// Its parts are shown in this order. No text in it is markup.
struct Section {
    std::string title;
    std::vector<std::string> paragraphs{};
    std::vector<Plot> plots{};
    std::vector<Table> tables{};
    std::vector<Listing> listings{};

    /// These skip what has nothing to show.
    void add(Table table) {
        if (!table.rows.empty()) tables.push_back(std::move(table));
    }
    void add(std::vector<Table> parts) {
        for (auto& table : parts) add(std::move(table));
    }
    void add(Plot plot) {
        std::erase_if(plot.traces, [](const Trace& trace) {
            return std::ranges::none_of(trace.y, [](double y) { return std::isfinite(y); });
        });
        if (!plot.traces.empty() || !plot.map.values.empty()) plots.push_back(std::move(plot));
    }

    [[nodiscard]] bool has_only_plots() const {
        return paragraphs.empty() && tables.empty() && listings.empty();
    }
};

/// Every report has these sections, with the answer first.
struct Document {
    std::string title, subtitle;
    Section answer{"Result"}, plots{"Plots"}, tables{"Tables"}, assumptions{"Assumptions"},
        repeating{"To repeat the run"};

    [[nodiscard]] std::vector<const Section*> sections() const {
        return {&answer, &plots, &tables, &assumptions, &repeating};
    }
};

}  // namespace spinwind::report
