#include "engine/measure/records/turbine_choice.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "engine/core/words.hpp"
#include "engine/measure/records/ordering.hpp"
#include "engine/measure/records/row_steps.hpp"
#include "engine/measure/records/states.hpp"

namespace spinwind::measure {
namespace {

/// The turbines' clocks need not agree. So rows count as of one time within this part of each name's own
/// step.
Duration stamps_of_one_time(const SourceRows& rows, const RowOrder& sorted, const Series& names,
                            int percent) {
    constexpr std::size_t enough = 5000;
    const auto& times = rows.records.times;
    std::map<double, Time> latest;
    std::vector<Time> own_steps{Time{}};  // laid end to end
    for (std::size_t i = 0; i < sorted.size() && own_steps.size() < enough; ++i) {
        const std::size_t row = sorted[i];
        if (std::isnan(names[row])) continue;
        const auto [before, is_new] = latest.try_emplace(names[row], times[row]);
        if (!is_new)
            own_steps.push_back(own_steps.back() + (times[row] - std::exchange(before->second, times[row])));
    }
    return std::min(usual_step(own_steps).value_or(Duration{}), ten_minutes) * percent / 100;
}

/// A status also differs between rows of one time, where a logger adds a row for each event. But those are
/// few.
bool tells_turbines_apart(const SourceRows& rows, const RowOrder& sorted, const Series& names,
                          const StateFilters& filters, bool is_status) {
    const Duration near = stamps_of_one_time(rows, sorted, names, is_status ? 10 : 55);
    const auto& times = rows.records.times;
    std::size_t pairs = 0;
    std::vector<std::size_t> told_apart;
    for (std::size_t i = 1; i < sorted.size(); ++i) {
        const std::size_t one = sorted[i - 1];
        const std::size_t next = sorted[i];
        if (times[next] - times[one] > near || !rows_differ(rows.records, one, next)) continue;
        ++pairs;
        if (values_differ(names[one], names[next])) told_apart.push_back(i);
    }
    const std::size_t count = told_apart.size();
    if (count == 0 || 10 * count < 9 * pairs) return false;
    if (3 * count >= sorted.size()) return true;
    const auto is_chosen = [&](std::size_t row) {
        return filters.first_to_remove(names[row]) == StateFilters::passes;
    };
    // They may overlap for a part of the time only, or have different rates.
    return !is_status && count >= 20 &&
           (3 * count >= told_apart.back() - told_apart.front() ||
            2 * count >= static_cast<std::size_t>(std::ranges::count_if(sorted, is_chosen)));
}

}  // namespace

void TurbineChoice::apply(const SourceRows& rows, RowOrder& sorted) {
    const auto choose = [&](const Channel& channel) {
        const StateFilters filters(*campaign_, rows.records, channel.signal);
        const Series& names = rows.records.signals.at(channel.signal);
        if (sorted.empty() || !filters.name_values() ||
            !(others_.contains(channel.signal) ||
              tells_turbines_apart(rows, sorted, names, filters, channel.signal == "status")))
            return false;
        Tally& others = others_[channel.signal];
        return std::erase_if(sorted, [&](std::size_t row) {
                   if (filters.first_to_remove(names[row]) == StateFilters::passes) return false;
                   if (others.count++ == 0) others.first = rows.where(row);
                   return true;
               }) > 0;
    };
    // A farm's name may tell rows apart only once a turbine's number has been chosen.
    while (std::ranges::any_of(source_->channels, [&](const Channel& channel) {
        return (channel.may_hold_words || channel.dimension == Dimension::none) && choose(channel);
    }))
        continue;
}

void TurbineChoice::fail_as_empty(const Records& records) const {
    ensure(!others_.empty(), "rows are left unless a turbine was chosen");
    const std::string& signal = others_.begin()->first;
    const auto filter = std::ranges::find(campaign_->filters, signal, &Filter::signal);
    const auto words = records.words.find(signal);
    throw InputError(filter->where,
                     fmt::format("no record is left after the filter \"{}\". {}", printable(filter->label),
                                 words == records.words.end() ? "Check the filter's values."
                                                              : suggestion("", words->second)));
}

void TurbineChoice::report(const SourceNotes& notes) const {
    for (const auto& [signal, others] : others_) {
        notes.note(ReadingStep::Action::dropped, others, "row",
                   fmt::format("The rows come from several turbines. The filter on {} leaves out the rows of "
                               "the other turbines.",
                               in_quotes(signal)));
    }
}

}  // namespace spinwind::measure
