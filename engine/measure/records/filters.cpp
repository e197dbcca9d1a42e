#include "engine/measure/records/filters.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <set>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/io/table/number.hpp"
#include "engine/measure/records/period_log.hpp"
#include "engine/measure/records/states.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind::measure {
namespace {

using Test = std::function<bool(std::size_t)>;

/// Makes the test that a record must pass, from each kind of rule.
struct TestMaker {
    const Campaign& campaign;
    const Records& records;
    const Filter& filter;
    Notes& notes;

    [[nodiscard]] const Series& values() const { return *records.find(filter.signal); }

    Test operator()(const RangeRule& rule) const {
        return [&values = values(), kept = rule.kept](std::size_t row) {
            return values[row] >= kept.low && values[row] <= kept.high && values[row] < first_word_code;
        };
    }

    /// A code that never came up is usual. A word that never did may be misspelt, or of another kind.
    void warn_if_none_occurs(const ValuesRule& rule, const std::vector<double>& codes) const {
        const auto words = records.words.find(filter.signal);
        const bool has_words = words != records.words.end() && !words->second.empty();
        const auto is_code = [](const std::string& value) {
            return parse_number(value) || is_missing_mark(value);
        };
        if ((!has_words && std::ranges::all_of(rule.values, is_code)) ||
            std::ranges::find_first_of(values(), codes) != values().end())
            return;
        notes.monitor.warning(fmt::format(
            "{}: no record has the value {} in {}, so the filter removes nothing. The column holds {}.",
            filter.where.text(), joined(gather(rule.values, in_quotes), " or "), printable(filter.signal),
            has_words ? "words such as " + in_quotes(words->second.front()) : "only numbers"));
    }

    Test operator()(const ValuesRule& rule) const {
        const auto codes = codes_of(rule, records, filter.signal);
        if (!rule.keeps) warn_if_none_occurs(rule, codes);
        return [&values = values(), codes, keeps = rule.keeps](std::size_t row) {
            return (std::ranges::count(codes, values[row]) > 0) == keeps;
        };
    }

    Test operator()(const SectorRule& rule) const {
        return [&values = values(), &rule](std::size_t row) {
            return std::ranges::any_of(rule.sectors, [&](const Sector& sector) {
                       return sector.holds(values[row]);
                   }) == rule.keeps;
        };
    }

    Test operator()(const PeriodRule& rule) const {
        const SourceClock& clock = records.sources[rule.source].clock;
        const DataSource& source = campaign.sources[rule.source];
        const auto* log = std::get_if<PeriodLog>(&rule.periods);
        auto periods =
            log != nullptr
                ? read_period_log(*log, clock, {records.times.front(), records.times.back() + records.period},
                                  {notes, source.name})
                : std::vector{clock.period_of(std::get<WrittenPeriod>(rule.periods), source)};
        return [&all = records, periods = std::move(periods), keeps = rule.keeps](std::size_t row) {
            const Time start = all.times[row];
            const auto next = std::ranges::upper_bound(periods, start, {}, &Period::to);
            if (next == periods.end()) return !keeps;
            return keeps ? start >= next->from && start + all.period <= next->to
                         : start + all.period <= next->from;
        };
    }

    Test operator()(const TimeOfDayRule& rule) const {
        constexpr Duration day = std::chrono::days(1);
        const SourceClock clock = rule.zone ? SourceClock{*rule.zone} : records.sources[rule.source].clock;
        const Duration length = (rule.to - rule.from - Duration(1) + day) % day + Duration(1);
        return [shown = clock.readings_at(records.times), &rule, period = records.period, length,
                day](std::size_t row) {
            const Duration into = ((shown[row].time_since_epoch() - rule.from) % day + day) % day;
            return rule.keeps ? into + period <= length : into >= length && into + period <= day;
        };
    }

    Test operator()(const FrozenRule& rule) const {
        const Series& series = values();
        std::vector<bool> frozen(series.size());
        for (std::size_t first = 0, end = 0; first < series.size(); first = end) {
            for (end = first + 1; end < series.size() && series[end] == series[first];) ++end;
            for (std::size_t row = first; end - first >= rule.records && row < end; ++row) frozen[row] = true;
        }
        return [frozen = std::move(frozen)](std::size_t row) { return !frozen[row]; };
    }
};

void check_signal(const Filter& filter, const Records& records) {
    if (filter.signal.empty() || records.signals.contains(filter.signal)) return;
    auto names = records.column_names;
    for (const auto& [name, values] : records.signals) names.insert(names.begin(), name);
    const std::map<std::string, std::string> sources{
        {"cp", "power, and reference_speed or a stored transfer function, or method: none"},
        {"control_ratio", "reference_speed and control_speed"},
        {"free_speed", "spinner_speed and a stored transfer function, or method: none"}};
    const auto source = sources.find(filter.signal);
    throw InputError(
        filter.where,
        fmt::format("the filter needs {}, which the data do not have. {}", in_quotes(filter.signal),
                    source != sources.end()                 ? "It is calculated from " + source->second + "."
                    : signal_kind(filter.signal) != nullptr ? "Add it to data.columns."
                                                            : suggestion(filter.signal, names)));
}

std::set<std::string> needed_signals(const Campaign& campaign, const Records& records) {
    std::set<std::string> needed;
    for (const char* name : {"reference_speed", "spinner_speed", "power", rotor_equivalent_signal}) {
        if (records.signals.contains(name)) needed.insert(name);
    }
    if (needed.contains("power") && records.signals.contains("density")) needed.insert("density");
    if (campaign.has_nacelle_speed) needed.insert("nacelle_speed");
    if (!std::isnan(campaign.curve.reference_intensity)) {
        if (!records.signals.contains("turbulence_intensity"))
            throw InputError(campaign.sources.front().where,
                             "the power cannot be normalised for turbulence, because there is a spinner_std "
                             "but no spinner_speed. Add spinner_speed to data.columns.");
        needed.insert("turbulence_intensity");
    }
    for (const auto& filter : campaign.filters) {
        check_signal(filter, records);
        if (!filter.signal.empty() && !filter.keeps_missing) needed.insert(filter.signal);
    }
    return needed;
}

void apply(const std::string& label, const Test& passes, Selection& selection) {
    const auto step = static_cast<std::int64_t>(selection.log.size()) + 1;
    auto& used = selection.used;
    mann::parallel_ranges(used.size(), 1 << 14, [&](std::size_t first, std::size_t end) {
        for (const std::size_t row : std::span(used).subspan(first, end - first))
            selection.removed_by[row] = passes(row) ? 0 : step;
    });
    const std::size_t removed =
        std::erase_if(used, [&](std::size_t row) { return selection.removed_by[row] != 0; });
    selection.log.push_back({label, removed, selection.used.size()});
}

std::string gaps_text(const Campaign& campaign, const Records& records, const std::set<std::string>& needed) {
    std::vector<std::string> counts;
    for (const auto& name : needed) {
        const auto count =
            std::ranges::count_if(*records.find(name), [](double value) { return !std::isnan(value); });
        counts.push_back(fmt::format("{} has a value in {}", printable(name), count));
    }
    return fmt::format("Of {} records, {}. Check the columns{}.{}", records.times.size(),
                       joined(counts, ", "),
                       campaign.sources.size() > 1 ? ", and that the sources cover the same time" : "",
                       campaign.filters.empty() ? ""
                                                : " If an empty cell means normal operation, add "
                                                  "keep_missing: true to the filter on that column.");
}

}  // namespace

Selection select_records(const Campaign& campaign, const Records& records, Notes& notes) {
    Selection selection{
        {}, std::vector<std::int64_t>(records.times.size()), std::vector<std::size_t>(records.times.size())};
    std::iota(selection.used.begin(), selection.used.end(), 0);
    const auto needed = needed_signals(campaign, records);
    std::vector<std::uint8_t> has_gap(records.times.size());
    for (const auto& name : needed) {
        std::ranges::transform(
            *records.find(name), has_gap, has_gap.begin(),
            [](double value, std::uint8_t gap) { return std::isnan(value) ? std::uint8_t{1} : gap; });
    }
    if (!records.incomplete.empty()) {
        const auto is_complete = [&](std::size_t row) {
            return has_gap[row] == 0 || !std::ranges::binary_search(records.incomplete, records.times[row]);
        };
        apply("incomplete periods", is_complete, selection);
        if (selection.used.empty())
            throw InputError(
                campaign.sources.front().where,
                fmt::format("no period of {:g} s has enough rows to be averaged. Check averaging_s, or "
                            "lower min_coverage_percent of the source.",
                            seconds_of(records.period)));
    }
    apply(
        "missing values", [&has_gap](std::size_t row) { return has_gap[row] == 0; }, selection);
    if (selection.used.empty())
        throw InputError(campaign.sources.front().where,
                         "every record has a missing value, so no record is left. " +
                             gaps_text(campaign, records, needed));
    if (!needed.empty())
        notes.corrections.push_back(
            fmt::format("A record is removed for missing values if any of these signals is missing: {}.",
                        joined({needed.begin(), needed.end()}, ", ")));
    if (2 * selection.used.size() < records.times.size())
        notes.monitor.warning("most records are removed for missing values. " +
                              gaps_text(campaign, records, needed));
    for (const auto& filter : campaign.filters) {
        Test passes = std::visit(TestMaker{campaign, records, filter, notes}, filter.rule);
        if (filter.keeps_missing)
            passes = [rule = passes, values = records.find(filter.signal)](std::size_t row) {
                return std::isnan((*values)[row]) || rule(row);
            };
        apply(filter.label, passes, selection);
        if (!selection.used.empty()) continue;
        throw InputError(filter.where, fmt::format("no record is left after the filter \"{}\", which removes "
                                                   "the last {}. Check the filter's values and their unit.",
                                                   printable(filter.label), selection.log.back().removed));
    }
    return selection;
}

RecordSpan span_of(const Campaign& campaign, const Records& records, const Selection& selection) {
    if (campaign.sources.front().time_columns.empty()) return {};
    return {time_text(records.times[selection.used.front()], 0),
            time_text(records.times[selection.used.back()] + records.period, 0)};
}

}  // namespace spinwind::measure
