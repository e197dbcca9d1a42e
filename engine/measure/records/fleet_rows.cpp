#include "engine/measure/records/fleet_rows.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/core/machine.hpp"
#include "engine/core/words.hpp"
#include "engine/io/table/date_order.hpp"
#include "engine/io/table/number.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind::measure {
namespace {

/// How many rows a turbine gathers before they are offered for averaging.
constexpr std::size_t rows_of_turbines_part = 20'000;

/// Letter case and the spelling of a number count only where a turbine has just the name that the filter
/// gives. Until all `names` are known, a turbine is kept if it may be.
bool keeps_turbine(const Filter& filter, const std::string& name, const std::vector<std::string>& names,
                   bool are_all) {
    const auto* rule = std::get_if<ValuesRule>(&filter.rule);
    if (rule == nullptr)
        return is_within(std::get<RangeRule>(filter.rule).kept, parse_number(name).value_or(no_value));
    const auto is_named_by = [&](const std::string& value) {
        return value == name ||
               ((are_all || rule->keeps) && is_among(name, {value}) && std::ranges::count(names, value) == 0);
    };
    return std::ranges::any_of(rule->values, is_named_by) == rule->keeps;
}

template <class Value>
void append_rows(const std::vector<Value>& all, const RowOrder& own, std::size_t likely_later,
                 std::vector<Value>& values) {
    if (values.empty()) values.reserve(own.size() + likely_later);
    const auto added = values.insert(values.end(), own.size(), Value{});
    std::ranges::transform(own, added, [&all](std::size_t row) { return all[row]; });
}

}  // namespace

bool FleetRows::is_kept(const std::string& name, bool are_all_known) const {
    return std::ranges::all_of(campaign_->turbine_filters, [&](const Filter& filter) {
        return keeps_turbine(filter, name, names(), are_all_known);
    });
}

void FleetRows::note_date_order(const SourceRows& rows) {
    if (source_->date_order || std::ranges::all_of(rows.stamps, &ClockReadings::is_certain, &RowStamp::clock))
        return;
    const auto proven = proven_order(rows.stamps);
    have_orders_conflicted_ |=
        orders_conflict(rows.stamps) || (proven && date_order_ && proven != date_order_);
    if (proven) date_order_ = proven;
}

void FleetRows::take_rows(const SourceRows& rows, const RowOrder& own, Turbine& turbine) const {
    SourceRows& taken = turbine.rows;
    for (auto row = own.begin(); row != own.end();) {
        const std::size_t file = rows.file_of(*row);
        if (std::exchange(turbine.latest_file, earlier_files_ + file) != earlier_files_ + file)
            taken.files.push_back(rows.files[file]);
        row = std::ranges::lower_bound(own, rows.files[file].end);
        taken.files.back().end = taken.stamps.size() + (row - own.begin());
    }
    // Where the rows go round the turbines, each keeps its share. Room that is made at once spares much
    // copying.
    constexpr std::size_t most_ahead = 10'000'000;
    const std::size_t all = rows.stamps.size();
    const bool goes_round = 2 * own.size() <= all && 10 * (own.back() - own.front()) > 9 * all;
    const std::size_t later =
        goes_round ? std::min(reader_->rows_to_come() * 21 / 20, most_ahead) * own.size() / all : 0;
    append_rows(rows.stamps, own, later, taken.stamps);
    for (const auto& [name, values] : rows.records.signals)
        append_rows(values, own, later, taken.records.signals[name]);
    taken.records.words = rows.records.words;
    if (taken.records.column_names.empty()) taken.records.column_names = rows.records.column_names;
}

void FleetRows::hand_out(const SourceRows& rows) {
    for (const std::string& name : std::span(reader_->turbines()).subspan(turbines_.size())) {
        Turbine& turbine = turbines_.emplace_back(name);
        turbine.offered_at = rows_of_turbines_part;
        if (is_kept(name, false))
            turbine.path = std::make_unique<RowPath>(*campaign_, *source_, *reader_,
                                                     expected_.at(expected_.contains(name) ? name : ""));
    }
    note_date_order(rows);
    std::size_t held = rows.stamps.size();
    for (const Turbine& turbine : turbines_) held += turbine.rows.stamps.size();
    require_memory(static_cast<double>(held * (sizeof(RowStamp) + sizeof(double) * source_->channels.size())),
                   "the rows of " + source_->key,
                   "If the rows are faster than the records that you want, set averaging_s.");
    std::vector<RowOrder> own(turbines_.size());
    for (std::size_t row = 0; row < rows.turbines.size(); ++row) own[rows.turbines[row]].push_back(row);
    for (std::size_t i = 0; i < own.size(); ++i) {
        if (!own[i].empty() && turbines_[i].is_sound()) take_rows(rows, own[i], turbines_[i]);
    }
    earlier_files_ += rows.files.size() - 1;
}

void FleetRows::for_sound_turbines(const std::function<void(Turbine&)>& work) {
    mann::parallel_for(turbines_.size(), [&](std::size_t i) {
        Turbine& turbine = turbines_[i];
        if (!turbine.is_sound()) return;
        try {
            if (date_order_ && !have_orders_conflicted_) turbine.path->assume(*date_order_);
            work(turbine);
        } catch (const InputError& error) {
            turbine.mistake = error.what();
            turbine.rows = SourceRows();
        }
    });
}

void FleetRows::take_part(const SourceRows& rows) {
    hand_out(rows);
    if (!expected_.at("").period) return;
    for_sound_turbines([](Turbine& turbine) {
        if (turbine.rows.stamps.size() < turbine.offered_at) return;
        if (turbine.path->take_part(turbine.rows) == SourceReader::Answer::taken) turbine.rows.clear();
        turbine.offered_at = turbine.rows.stamps.size() + rows_of_turbines_part;
    });
}

void FleetRows::end_rows(const SourceRows& rows) {
    hand_out(rows);
    for (Turbine& turbine : turbines_) {
        if (!is_kept(turbine.name, true)) turbine = Turbine(turbine.name);
    }
    for_sound_turbines([](Turbine& turbine) { turbine.path->end_rows(turbine.rows); });
    if (std::ranges::any_of(turbines_, &Turbine::is_sound)) return;
    const auto failed =
        std::ranges::find_if(turbines_, [](const Turbine& turbine) { return turbine.path != nullptr; });
    if (failed != turbines_.end()) throw InputError(failed->mistake);
    const Filter& filter = campaign_->turbine_filters.back();
    throw InputError(filter.where, fmt::format("no turbine is left after the filter \"{}\". {}",
                                               printable(filter.label), suggestion("", reader_->turbines())));
}

std::map<std::string, Period> FleetRows::spans() const {
    std::map<std::string, Period> found;
    for (const Turbine& turbine : turbines_) {
        if (turbine.path)
            found[turbine.name] = turbine.is_sound() ? turbine.path->span() : Period{Time{}, Time{}};
    }
    return found;
}

/// The slowest up to ten minutes, as among sources. But a turbine with few rows, or with long gaps, does not
/// count.
const RowPath& FleetRows::leading_path() const {
    const auto hours_of = [](const Turbine& turbine) {
        if (!turbine.is_sound()) return -1.0;
        return static_cast<double>(turbine.path->kept_rows()) *
               seconds_of(std::min(turbine.path->step().value_or(Duration(1)), ten_minutes)) / 3600;
    };
    const double most_hours = hours_of(*std::ranges::max_element(turbines_, {}, hours_of));
    return *std::ranges::max_element(turbines_, {}, [&](const Turbine& turbine) {
                const bool counts = 10 * hours_of(turbine) >= most_hours;
                const Duration step = counts ? turbine.path->step().value_or(Duration{}) : Duration{};
                const bool is_usual = step <= ten_minutes && counts && 2 * hours_of(turbine) >= most_hours;
                return std::pair(is_usual || step == ten_minutes ? step : Duration{}, hours_of(turbine));
            })->path;
}

std::optional<FleetRows::Expected> FleetRows::second_reading(const PeriodGrid& grid) const {
    Expected again{{"", RowPath::Expected{grid.period, grid.origin}}};
    for (const Turbine& turbine : turbines_) {
        if (auto own = turbine.is_sound() ? turbine.path->second_reading(grid) : std::nullopt)
            again[turbine.name] = std::move(*own);
    }
    return again.size() > 1 ? std::optional(again) : std::nullopt;
}

Records FleetRows::finish(const std::string& turbine, const PeriodGrid& grid, const SourceNotes& notes) {
    const auto own = std::ranges::find(turbines_, turbine, &Turbine::name);
    if (own == turbines_.end())
        throw InputError(
            source_->where,
            fmt::format("{} has no row for this turbine. Check that all sources spell its name the same way.",
                        source_->key));
    if (!own->mistake.empty()) throw InputError(own->mistake);
    SourceRows rows = std::move(own->rows);
    return std::exchange(own->path, nullptr)->finish(rows, grid, notes);
}

}  // namespace spinwind::measure
