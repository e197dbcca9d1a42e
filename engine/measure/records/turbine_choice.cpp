#include "engine/measure/records/turbine_choice.hpp"

#include <fmt/format.h>

#include <cmath>

#include "engine/core/words.hpp"
#include "engine/measure/records/ordering.hpp"
#include "engine/measure/records/row_steps.hpp"
#include "engine/measure/records/states.hpp"

namespace spinwind::measure {
namespace {

/// The turbines' clocks need not agree to the second.
Duration stamps_of_one_time(const SourceRows& rows, const RowOrder& sorted, const Series& names) {
    constexpr std::size_t enough = 1000;
    std::vector<Time> of_one;
    const double name = names[sorted[sorted.size() / 2]];
    for (std::size_t i = 0; i < sorted.size() && of_one.size() < enough; ++i) {
        if (names[sorted[i]] == name) of_one.push_back(rows.records.times[sorted[i]]);
    }
    return std::min<Duration>(usual_step(of_one).value_or(Duration{}) / 12, std::chrono::seconds(30));
}

bool tells_turbines_apart(const SourceRows& rows, const RowOrder& sorted, const Series& names) {
    const Duration near = stamps_of_one_time(rows, sorted, names);
    const auto& times = rows.records.times;
    std::size_t pairs = 0;
    std::size_t told_apart = 0;
    for (std::size_t i = 1; i < sorted.size(); ++i) {
        const std::size_t one = sorted[i - 1];
        const std::size_t next = sorted[i];
        if (times[next] - times[one] > near || !rows_differ(rows.records, one, next)) continue;
        ++pairs;
        told_apart += std::abs(names[one] - names[next]) > 0 ? 1 : 0;
    }
    return (pairs >= 3 || 4 * pairs >= sorted.size()) && 10 * told_apart >= 9 * pairs;
}

}  // namespace

void TurbineChoice::apply(const SourceRows& rows, RowOrder& sorted) {
    const auto choose = [&](const Channel& channel) {
        const StateFilters filters(*campaign_, rows.records, channel.signal);
        const Series& names = rows.records.signals.at(channel.signal);
        if (sorted.empty() || !filters.name_values() ||
            !(others_.contains(channel.signal) || tells_turbines_apart(rows, sorted, names)))
            return false;
        Tally& others = others_[channel.signal];
        return std::erase_if(sorted, [&](std::size_t row) {
                   if (filters.first_to_remove(names[row]) == StateFilters::passes) return false;
                   if (others.count++ == 0) others.first = rows.where(row);
                   return true;
               }) > 0;
    };
    // A farm's name may tell rows apart only once a turbine's number has been chosen.
    while (std::ranges::any_of(
        source_->channels, [&](const Channel& channel) { return channel.may_hold_words && choose(channel); }))
        continue;
}

void TurbineChoice::fail_as_empty(const Records& records) const {
    ensure(!others_.empty(), "rows are left unless a turbine was chosen");
    const std::string& signal = others_.begin()->first;
    const auto filter = std::ranges::find(campaign_->filters, signal, &Filter::signal);
    const auto words = records.words.find(signal);
    throw InputError(
        filter->where,
        fmt::format("no record is left after the filter \"{}\". {}", printable(filter->label),
                    words == records.words.end() ? "Check its values." : suggestion("", words->second)));
}

void TurbineChoice::report(const SourceNotes& notes) const {
    for (const auto& [signal, others] : others_) {
        notes.note(
            ReadingStep::Action::dropped, others, "row",
            fmt::format(
                "The rows are of several turbines, and the filter on {} leaves out those of the others.",
                in_quotes(signal)));
    }
}

}  // namespace spinwind::measure
