#pragma once

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "engine/io/images/image.hpp"
#include "engine/report/contents/plot.hpp"
#include "engine/report/contents/table.hpp"

namespace spinwind::report {

/// Text that keeps its lines and spaces.
struct Listing {
    std::string title, text;
};

/// A photograph or a drawing of the user's.
struct Picture {
    std::string caption;
    Image image;
    int height_mm = 105;  ///< The most that it takes of a printed page.

    /// For a format that takes the size from the file.
    [[nodiscard]] Image on_page() const { return sized_for_page(image, 170, height_mm); }
};

/// Its parts are shown in this order. No text in it is markup.
struct Section {
    std::string title;
    std::vector<std::string> paragraphs{};
    std::vector<Plot> plots{};
    std::vector<Table> tables{};
    std::vector<Picture> pictures{};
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

    [[nodiscard]] bool is_empty() const {
        return paragraphs.empty() && plots.empty() && tables.empty() && pictures.empty() && listings.empty();
    }
};

/// Every report has these sections, with the answer first.
struct Document {
    std::string title, subtitle;
    /// Labels and values that stand below the title, such as the report's number.
    std::vector<std::pair<std::string, std::string>> identification{};
    std::string page_footer{};
    Section answer{"Result"}, setup{"Test set-up"}, plots{"Plots"}, tables{"Tables"},
        assumptions{"Assumptions"}, requirements{"Reporting requirements"}, repeating{"To repeat the run"},
        signatures{"Signatures"};

    /// Those that have something to show.
    [[nodiscard]] std::vector<const Section*> sections() const {
        std::vector all{&answer,      &setup,        &plots,     &tables,
                        &assumptions, &requirements, &repeating, &signatures};
        std::erase_if(all, [](const Section* section) { return section->is_empty(); });
        return all;
    }
};

}  // namespace spinwind::report
