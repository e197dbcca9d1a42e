#include "engine/measure/records/sources.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <memory>

#include "engine/core/gather.hpp"
#include "engine/measure/records/source_records.hpp"

namespace spinwind::measure {
namespace {

using Sources = std::vector<std::unique_ptr<SourceRecords>>;

std::unique_ptr<SourceRecords> read_one_source(const Campaign& campaign, const DataSource& source,
                                               SourceRecords::Expected expected) {
    auto records = std::make_unique<SourceRecords>(campaign, source, std::move(expected));
    for (const auto& table : source.tables) records->add(TableFile(table, TableFile::Reading::in_sections));
    records->end_files();
    return records;
}

/// The large ones come last. They are likely the quick ones, and by then the period is known.
std::vector<std::size_t> reading_order(const Campaign& campaign) {
    const auto sizes = gather(campaign.sources, [](const DataSource& source) {
        constexpr std::uintmax_t small = 1 << 20;
        std::uintmax_t total = 0;
        for (const auto& table : source.tables) {
            std::error_code no_size;
            const auto size = std::filesystem::file_size(table.source, no_size);
            total += no_size ? 0 : size;
        }
        return std::max(total, small);
    });
    auto order = indices(sizes.size());
    std::ranges::stable_sort(order, {}, [&sizes](std::size_t source) { return sizes[source]; });
    return order;
}

/// From the sources that have been read.
SourceRecords::Expected likely_periods(const Campaign& campaign, const Sources& sources) {
    SourceRecords::Expected likely{campaign.averaging};
    for (const auto& source : sources) {
        if (const auto step = source ? source->step() : std::nullopt; step && !campaign.averaging)
            likely.period = std::max<Duration>(std::chrono::ceil<std::chrono::seconds>(*step),
                                               likely.period.value_or(Duration{}));
    }
    for (const auto& source : sources) {
        if (source && likely.period && !likely.origin) likely.origin = source->origin_for(*likely.period);
    }
    return likely;
}

}  // namespace

std::vector<Records> read_sources(const Campaign& campaign, Notes& notes) {
    Sources sources(campaign.sources.size());
    for (const std::size_t i : reading_order(campaign))
        sources[i] = read_one_source(campaign, campaign.sources[i], likely_periods(campaign, sources));
    const auto likely = likely_periods(campaign, sources);
    const PeriodGrid grid{likely.period.value_or(ten_minutes),
                          likely.origin.value_or(sources.front()->midnight())};
    std::vector<Records> parts;
    for (std::size_t i = 0; i < sources.size(); ++i) {
        if (auto expected = sources[i]->second_reading(grid))
            sources[i] = read_one_source(campaign, campaign.sources[i], std::move(*expected));
        parts.push_back(std::exchange(sources[i], nullptr)->finish(grid, notes));
    }
    if (!campaign.averaging && grid.period != ten_minutes)
        notes.monitor.warning(
            fmt::format("the records are taken as means over {:g} s, which is their usual step. If that is "
                        "wrong, set averaging_s.",
                        seconds_of(grid.period)));
    return parts;
}

}  // namespace spinwind::measure
