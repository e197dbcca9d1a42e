#pragma once

#include <array>
#include <initializer_list>
#include <optional>
#include <string>
#include <vector>

#include "engine/core/limits.hpp"
#include "engine/io/table/table_reader.hpp"
#include "engine/io/yaml/keys.hpp"
#include "engine/io/yaml/setting.hpp"
#include "engine/spinner/conversion.hpp"

namespace spinwind {

/// A table of samples, with whichever of the known columns it has. docs/calibration.md lists them.
class SampleTable {
public:
    // clang-format off
    enum Column : std::size_t {
        v1, v2, v3, p1, p2, p3, azimuth_deg, u_hor, yaw, inclination, time_s, nacelle, inflow_angle, k1, k_alpha,
        tilt, reference, rotor_rpm, t1_to, t1_from, t2_to, t2_from, t3_to, t3_from, tunnel, measured, u_tunnel,
    };
    // clang-format on
    [[nodiscard]] static const std::vector<std::string>& names();

    /// What a column's values can be, in the unit of its name.
    [[nodiscard]] static Limits limits_of(Column column);
    /// For a value beyond them.
    [[nodiscard]] static std::string impossible_text(Column column, double value);

    SampleTable(const Columns& samples, Monitor& monitor)
        : reader_(samples, {}, names(), {.monitor = &monitor}), monitor_(&monitor) {}

    [[nodiscard]] bool has(Column column) const { return reader_.has(column); }
    /// Throws InputError for the first that is not there.
    void require(std::initializer_list<Column> columns) const;
    void require_azimuth() const;

    /// At the end it warns of any rows that were left out.
    bool next_row();
    /// The row's values in SI, NaN where they are missing. One that nothing could measure is an InputError.
    [[nodiscard]] double number(Column column) const;
    [[nodiscard]] PathSpeeds path_speeds() const { return {number(v1), number(v2), number(v3)}; }
    [[nodiscard]] Azimuth azimuth() const;
    [[nodiscard]] WindVector wind() const {
        return vector_of({number(u_hor), number(yaw), number(inclination)});
    }

    /// Whether the row has all of these values. One that has not is counted as left out.
    [[nodiscard]] bool is_whole(std::initializer_list<double> values);
    void warn(const std::string& text) const { monitor_->warning(text); }

    /// With nothing but the attributes of results of this kind.
    [[nodiscard]] Dataset start_results(const std::string& kind) const;

    [[nodiscard]] const TableReader& reader() const { return reader_; }
    [[noreturn]] void fail(const std::string& message) const {
        throw InputError({reader_.where().source}, message);
    }

private:
    TableReader reader_;
    Monitor* monitor_;
    std::size_t left_out_ = 0;
    Location first_left_out_;
};

/// The same as `SampleTable::start_results`, for a table that was read otherwise.
[[nodiscard]] Dataset results_from_table(const std::string& kind, const std::string& source,
                                         const InputFile& file);

/// The frame of a conversion or calibration: it checks the settings against `keys`, and opens the samples.
[[nodiscard]] Dataset compute_from_samples(Settings& settings, const KeyTable& keys, const Columns& samples,
                                           Monitor& monitor,
                                           Dataset (*work)(const Setting& root, SampleTable& table));

/// Adds a variable with a value for each of the three sensors.
void add_by_sensor(const std::string& name, const char* units, const char* description,
                   const std::array<double, 3>& values, Dataset& dataset);

}  // namespace spinwind
