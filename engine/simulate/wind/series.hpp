#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/core/columns.hpp"
#include "engine/core/dataset.hpp"
#include "engine/io/table/row_places.hpp"
#include "engine/io/table/sample_clock.hpp"
#include "engine/io/table/series_start.hpp"
#include "engine/spinner/wind.hpp"

namespace spinwind {

/// Measured u, v and w at even steps, with no gaps.
struct WindSeries {
    std::vector<InputFile> files;
    std::vector<WindVector> samples;
    RowPlaces places;
    SeriesStart start;
    std::optional<double> first_seconds;    ///< Of the first stamp: since 1970, or since midnight.
    std::optional<SampleClock::Rate> rate;  ///< Nothing if it was not given, and there are no stamps.
    bool is_of_spinner = false;             ///< It was stored as speed, yaw misalignment and inclination.

    /// For messages about all of it.
    [[nodiscard]] std::string name() const {
        return files.front().path + (files.size() > 1 ? " and others" : "");
    }
};

/// The tables follow each other. Throws InputError for a missing value and, if the file has time stamps, for
/// a gap or another rate.
[[nodiscard]] WindSeries read_series(const std::vector<Columns>& sources,
                                     const std::vector<std::string>& columns, double rate, Monitor& monitor);

/// The same for one table of u, v and w, or for the samples of a replay: their table, their HDF5 file or
/// their folder. `columns` may be empty. Without a `rate`, it is that of the time stamps.
[[nodiscard]] WindSeries read_series_or_samples(const Columns& source,
                                                const std::vector<std::string>& columns,
                                                std::optional<double> rate, Monitor& monitor);

[[nodiscard]] WindVector mean_wind(std::span<const WindVector> samples);

/// The components of `count` samples from `first`. `align` turns them into their mean wind, about z and then
/// about y. Throws InputError if one is constant.
[[nodiscard]] std::array<std::vector<double>, 3> cut_period(const WindSeries& series, std::size_t first,
                                                            std::size_t count, bool align);

}  // namespace spinwind
