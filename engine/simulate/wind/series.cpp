#include "engine/simulate/wind/series.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <exception>
#include <filesystem>

#include "engine/core/words.hpp"
#include "engine/io/boxes/box_files.hpp"
#include "engine/io/hdf5/hdf5.hpp"
#include "engine/io/hdf5/using_stored.hpp"
#include "engine/io/table/table_reader.hpp"
#include "engine/io/table/units.hpp"

namespace spinwind {
namespace {

constexpr std::array components{&WindVector::x, &WindVector::y, &WindVector::z};
constexpr const char* gap_remedy = "A series must have no gaps. Fill the gap, or cut the file there.";

/// Loggers write such values when they have none.
bool is_missing_code(double value) {
    return std::abs(value) >= 99;
}

void warn_of_spikes(const WindSeries& series, Monitor& monitor) {
    constexpr double deviations = 10;
    for (std::size_t i = 0; i < 3; ++i) {
        Moments moments;
        for (const auto& sample : series.samples) moments.add(sample.*components[i]);
        const auto spike = std::ranges::find_if(
            series.samples, [&, limit = deviations * moments.standard_deviation()](const WindVector& sample) {
                return std::abs(sample.*components[i] - moments.mean) > limit;
            });
        if (spike == series.samples.end()) continue;
        monitor.warning(
            fmt::format("{}: {} is {}, more than {} standard deviations from its mean. If this spike is not "
                        "real wind, it distorts the results.",
                        series.places.of(spike - series.samples.begin()).text(), "uvw"[i],
                        (*spike).*components[i], deviations));
    }
}

/// m/s, unless the table names another. A part that names none goes on in the `units` of the part before.
void find_units(const TableReader& table, std::vector<Unit>& units, Monitor& monitor) {
    const std::string& file = table.form().source;
    std::size_t stated = 0;
    for (std::size_t component = 0; component < 3; ++component) {
        const std::size_t column_index = table.index_of(component);
        const auto [unit, unknown_line] = unit_of_column(Dimension::speed, table.header(), column_index);
        const auto column = in_quotes(table.names()[column_index]);
        stated += unit ? 1 : 0;
        units[component] = unit.value_or(units[component]);
        if (unknown_line > 0) {
            monitor.warning(
                fmt::format("{}:{}: the unit of {} is not a known unit of speed, so it is read in {}.", file,
                            unknown_line, column, units[component].name));
        }
        if (units[component].converts())
            monitor.note(fmt::format("{}: {} is read in {}, and is converted to m/s.", file, column,
                                     units[component].name));
    }
    if (stated > 0 && stated < 3 && std::ranges::any_of(units, &Unit::converts))
        throw InputError({file, table.header().line},
                         "only some of the columns u, v and w have a unit. Give the unit of all three.");
}

double checked_value(const TableReader& table, std::size_t wanted, const Unit& unit, bool is_angle) {
    const double written = table.number(wanted);
    const double value = unit.converts() ? unit.to_standard(written) : written;
    const double largest_angle = wanted == 1 ? 360 : 90;
    if (is_angle ? std::abs(value) <= largest_angle : !std::isnan(value) && !is_missing_code(value))
        return value;
    const auto cause = std::isnan(value) ? "missing"
                                         : fmt::format(
                                               "{}, which is not a possible wind value in {} but may be a "
                                               "logger's code for a missing value",
                                               written, is_angle ? "degrees" : unit.name);
    throw InputError(
        table.where(),
        fmt::format("{} is {}. {}", in_quotes(table.names()[table.index_of(wanted)]), cause, gap_remedy));
}

void add_samples(TableReader& table, const std::vector<Unit>& units, SampleClock& clock, WindSeries& series) {
    const std::size_t earlier = series.samples.size();
    clock.start_table();
    series.places.start_file(table.form().source);
    while (table.next_row()) {
        clock.read(table);
        if (const auto empty = table.skipped_empty_row();
            empty && !clock.has_stamps() && series.samples.size() > earlier)
            throw InputError(*empty, fmt::format("the row's values are missing. {}", gap_remedy));
        auto& sample = series.samples.emplace_back();
        for (std::size_t i = 0; i < 3; ++i)
            sample.*components[i] = checked_value(table, i, units[i], series.is_of_spinner && i > 0);
        if (series.is_of_spinner) sample = vector_of({sample.x, radians(sample.y), radians(sample.z)});
        series.places.add(table.line());
    }
}

/// The columns of a replay's samples.h5, or the table itself.
Columns table_of_samples(const Columns& source) {
    if (source.memory) return source;
    std::filesystem::path path = source.source;
    if (std::error_code ignored; std::filesystem::is_directory(path, ignored)) {
        path /= is_file(path / "samples.h5") ? "samples.h5" : "samples.csv";
        if (!is_file(path))
            throw InputError(
                {source.source},
                "this folder holds no samples. Name a file, or replay the log with --samples csv.");
    }
    const std::string kind = stored_kind(path);
    if (kind.empty()) return Columns::of_file(path.string());
    if (kind != "samples")
        throw InputError({path.string()},
                         "this HDF5 file does not hold the samples of a replay. Give such samples, or a "
                         "table of u, v and w.");
    const Dataset samples = Hdf5Reader(path).dataset();
    std::vector<Columns::InMemory> columns;
    using_stored(path, [&] {
        for (const char* name : {"time_s", "u_hor_m_s", "yaw_deg", "inclination_deg"})
            columns.push_back({name, samples.numbers(name)});
    });
    return Columns::in_memory(path.string(), std::move(columns));
}

std::optional<SampleClock::Rate> rate_of_stamps(const SampleClock& clock, const WindSeries& series,
                                                Monitor& monitor) {
    const auto rate = clock.rate();
    if (!rate || clock.is_in_seconds()) return rate;
    // Whole steps may count samples or milliseconds, and very small ones hours or days.
    if (clock.names_a_unit() || rate->hertz < 1.01 || rate->hertz > 200) {
        throw InputError(series.places.of(0),
                         "the time is a number that may not be in seconds, so the series' rate is not "
                         "known. Give --rate. If it is in seconds, you can also name the column time_s.");
    }
    monitor.note(fmt::format("{}: the time has no unit, and is read in seconds.", series.name()));
    return rate;
}

WindSeries read_tables(const std::vector<Columns>& sources, const std::vector<std::string>& columns,
                       std::optional<double> rate, bool is_of_spinner, SampleClock clock, Monitor& monitor) {
    WindSeries series;
    series.is_of_spinner = is_of_spinner;
    std::vector<Unit> units(3, units_of(Dimension::speed).front());
    for (const Columns& source : sources) {
        const TableFile file(source);
        for (std::size_t index = 0; index < file.tables(); ++index) {
            TableReader table(file.open(index), WantedColumns{columns, columns.size(), {}, !is_of_spinner},
                              {.converts_units = !is_of_spinner, .monitor = &monitor});
            if (!is_of_spinner) find_units(table, units, monitor);
            add_samples(table, units, clock, series);
        }
        const auto twin = std::ranges::find(series.files, file.checksum(), &InputFile::sha256);
        if (twin != series.files.end())
            throw InputError(
                {source.source},
                fmt::format("this file is the same as {}. Name each part of the series once.", twin->path));
        series.files.push_back({source.source, file.checksum()});
    }
    const auto warn_of_order = [&] {
        if (std::ranges::is_sorted(sources, is_before_naturally, &Columns::source)) return;
        monitor.warning(series.name() +
                        ": the files are joined in the order given, which differs from the order of the "
                        "numbers in their names. Note that a shell's * puts part10 before part2.");
    };
    if (!clock.has_stamps()) warn_of_order();
    series.rate = rate ? SampleClock::Rate{*rate, 0} : rate_of_stamps(clock, series, monitor);
    try {
        if (series.rate) clock.check_even(series.rate->hertz, series.places);
    } catch (const InputError&) {
        warn_of_order();  // the likely cause of the gap
        throw;
    }
    series.start = clock.start();
    series.first_seconds = clock.first_seconds();
    warn_of_spikes(series, monitor);
    return series;
}

}  // namespace

WindSeries read_series(const std::vector<Columns>& sources, const std::vector<std::string>& columns,
                       double rate, Monitor& monitor) {
    return read_tables(sources, columns, rate, false, SampleClock(), monitor);
}

WindSeries read_series_or_samples(const Columns& source, const std::vector<std::string>& columns,
                                  std::optional<double> rate, Monitor& monitor) {
    const Columns table = table_of_samples(source);
    const std::vector<std::string> of_spinner{"u_hor_m_s", "yaw_deg", "inclination_deg"};
    const auto read = [&](const std::vector<std::string>& names) {
        return read_tables({table}, names, rate, names == of_spinner,
                           SampleClock(SampleClock::Names::also_short), monitor);
    };
    std::exception_ptr without_components;
    try {
        return read(columns.empty() ? std::vector<std::string>{"u", "v", "w"} : columns);
    } catch (const OtherTable&) {
        without_components = std::current_exception();
    }
    try {
        return read(of_spinner);
    } catch (const OtherTable&) {
        std::rethrow_exception(without_components);
    }
}

WindVector mean_wind(std::span<const WindVector> samples) {
    WindVector mean{};
    for (const auto& sample : samples) {
        for (const auto component : components)
            mean.*component += sample.*component / static_cast<double>(samples.size());
    }
    return mean;
}

std::array<std::vector<double>, 3> cut_period(const WindSeries& series, std::size_t first, std::size_t count,
                                              bool align) {
    const auto samples = std::span(series.samples).subspan(first, count);
    for (std::size_t i = 0; i < 3; ++i) {
        const auto [least, most] = std::ranges::minmax(samples, {}, components[i]);
        if (most.*components[i] - least.*components[i] <= 1e-12 * std::abs(most.*components[i])) {
            throw InputError(
                series.places.of(first),
                fmt::format("{} is constant from here to line {}, so it holds no turbulence. Check the "
                            "columns, or cut that period out.",
                            "uvw"[i], series.places.of(first + count - 1).line));
        }
    }
    const WindReading mean = align ? reading_of(mean_wind(samples)) : WindReading{};
    const Rotation about_z(-mean.yaw);
    const Rotation about_y(-mean.inclination);
    std::array<std::vector<double>, 3> period;
    for (const auto& sample : samples) {
        const WindVector turned = about_y.upwards(about_z.sideways(sample));
        for (std::size_t i = 0; i < 3; ++i) period[i].push_back(turned.*components[i]);
    }
    return period;
}

}  // namespace spinwind
