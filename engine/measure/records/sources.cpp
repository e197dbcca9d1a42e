#include "engine/measure/records/sources.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <memory>

#include "engine/core/gather.hpp"

namespace spinwind::measure {
namespace {

using SourceList = std::vector<std::unique_ptr<SourceRecords>>;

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
RowPath::Expected likely_periods(const Campaign& campaign, const SourceList& sources) {
    RowPath::Expected likely{campaign.averaging};
    for (const auto& source : sources) {
        if (const auto step = source ? source->path().step() : std::nullopt; step && !campaign.averaging)
            likely.period = std::max<Duration>(std::chrono::ceil<std::chrono::seconds>(*step),
                                               likely.period.value_or(Duration{}));
    }
    for (const auto& source : sources) {
        if (source && likely.period && !likely.origin)
            likely.origin = source->path().origin_for(*likely.period);
    }
    return likely;
}

}  // namespace

Sources::Sources(const Campaign& campaign) : campaign_(&campaign), sources_(campaign.sources.size()) {
    for (const std::size_t i : reading_order(campaign))
        sources_[i] =
            read_one_source(campaign, campaign.sources[i], {{"", likely_periods(campaign, sources_)}});
    const auto likely = likely_periods(campaign, sources_);
    grid_ = {likely.period.value_or(ten_minutes),
             likely.origin.value_or(sources_.front()->path().midnight())};
    for (std::size_t i = 0; i < sources_.size(); ++i) {
        if (auto expected = sources_[i]->second_reading(grid_)) {
            sources_[i].reset();
            sources_[i] = read_one_source(campaign, campaign.sources[i], std::move(*expected));
        }
        if (const FleetRows* fleet = sources_[i]->fleet()) {
            turbines_.merge(fleet->spans());
            names_in_files_.insert(fleet->names().begin(), fleet->names().end());
        } else if (campaign.is_fleet()) {
            Shared& shared = shared_[i];
            shared.records = std::exchange(sources_[i], nullptr)->finish(grid_, shared.notes.notes());
        }
    }
}

Records Sources::take_records(Notes& notes, const std::string& turbine) {
    std::vector<Records> parts;
    for (std::size_t i = 0; i < sources_.size(); ++i) {
        if (const auto shared = shared_.find(i); shared != shared_.end()) {
            parts.push_back(shared->second.records);
            shared->second.notes.add_to(notes);
            continue;
        }
        parts.push_back(sources_[i]->finish(grid_, notes, turbine));
        if (turbine.empty()) sources_[i].reset();
    }
    if (!campaign_->averaging && grid_.period != ten_minutes)
        notes.monitor.warning(
            fmt::format("the records are treated as means over {:g} s, which is their usual time step. If "
                        "that is wrong, set averaging_s.",
                        seconds_of(grid_.period)));
    return joined_records(*campaign_, std::move(parts), notes);
}

}  // namespace spinwind::measure
