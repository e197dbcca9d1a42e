#include "engine/calibrate/sample_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/words.hpp"
#include "engine/core/work.hpp"
#include "engine/spinner/constant_limits.hpp"

namespace spinwind {
namespace {

struct ColumnKind {
    const char* name;
    double low, high, unit = 1;
};

constexpr double degree_unit = radians(1);
constexpr std::array<ColumnKind, SampleTable::u_tunnel + 1> column_kinds{{
    {"v1_m_s", -500, 500},
    {"v2_m_s", -500, 500},
    {"v3_m_s", -500, 500},
    {"p1_m_s2", -500, 500},
    {"p2_m_s2", -500, 500},
    {"p3_m_s2", -500, 500},
    {"azimuth_deg", -998, 1e12, degree_unit},
    {"u_hor_m_s", 0, 500},
    {"yaw_deg", -360, 360, degree_unit},
    {"inclination_deg", -90, 90, degree_unit},
    {"time_s", -1e12, 1e12},
    {"nacelle_deg", -998, 998, degree_unit},
    {"inflow_angle_deg", -89, 89, degree_unit},
    {"k1", k1_limits.low, k1_limits.high},
    {"k_alpha", k_alpha_limits.low, k_alpha_limits.high},
    {"tilt_deg", tilt_deg_limits.low, tilt_deg_limits.high, degree_unit},
    {"reference_m_s", 0, 99},
    {"rotor_rpm", -300, 300},
    {"t1_to_s", 1e-6, 0.01},
    {"t1_from_s", 1e-6, 0.01},
    {"t2_to_s", 1e-6, 0.01},
    {"t2_from_s", 1e-6, 0.01},
    {"t3_to_s", 1e-6, 0.01},
    {"t3_from_s", 1e-6, 0.01},
    {"tunnel_m_s", 0, 99},
    {"measured_m_s", -99, 99},
    {"u_tunnel_m_s", 0, 5},
}};

}  // namespace

const std::vector<std::string>& SampleTable::names() {
    static const auto all = [] {
        std::vector<std::string> list(column_kinds.size());
        std::ranges::transform(column_kinds, list.begin(), &ColumnKind::name);
        return list;
    }();
    return all;
}

void SampleTable::require(std::initializer_list<Column> columns) const {
    for (const Column column : columns) reader_.require(column, names()[column]);
}

void SampleTable::require_azimuth() const {
    has(p1) && !has(azimuth_deg) ? require({p2, p3}) : require({azimuth_deg});
}

Limits SampleTable::limits_of(Column column) {
    return {column_kinds[column].low, column_kinds[column].high};
}

std::string SampleTable::impossible_text(Column column, double value) {
    const auto& [name, low, high, unit] = column_kinds[column];
    return fmt::format("{} is {}, outside {:g} to {:g}. Check its unit", name, value, low, high);
}

double SampleTable::number(Column column) const {
    const auto& [name, low, high, unit] = column_kinds[column];
    const double value = reader_.number(column);
    if (value < low || value > high)
        throw InputError(reader_.where(),
                         impossible_text(column, value) + ", or empty the cell if the value is missing.");
    return value * unit;
}

Azimuth SampleTable::azimuth() const {
    if (has(azimuth_deg)) return Azimuth::of(number(azimuth_deg));
    return sensed_gravity({number(p1), number(p2), number(p3)}).azimuth;
}

bool SampleTable::is_whole(std::initializer_list<double> values) {
    if (std::ranges::all_of(values, [](double value) { return std::isfinite(value); })) return true;
    if (left_out_++ == 0) first_left_out_ = reader_.where();
    return false;
}

bool SampleTable::next_row() {
    if (reader_.next_row()) return true;
    if (left_out_ > 0)
        warn(fmt::format("{}: a value is missing in {}. This is the first such row.", first_left_out_.text(),
                         counted(left_out_, "row")));
    return false;
}

Dataset SampleTable::start_results(const std::string& kind) const {
    return results_from_table(kind, reader_.where().source, reader_.input_file());
}

Dataset results_from_table(const std::string& kind, const std::string& source, const InputFile& file) {
    std::string name = kind + " from " + printable(std::filesystem::path(source).filename().string());
    name.front() = static_cast<char>(name.front() - 'a' + 'A');
    return Dataset::of_results(kind, name, {file});
}

Dataset compute_from_samples(Settings& settings, const KeyTable& keys, const Columns& samples,
                             Monitor& monitor, Dataset (*work)(const Setting&, SampleTable&)) {
    return compute(monitor, 0, [&](Monitor& keeper) {
        const Setting root(settings, keys, keeper);
        SampleTable table(samples, keeper);
        return work(root, table);
    });
}

void add_by_sensor(const std::string& name, const char* units, const char* description,
                   const std::array<double, 3>& values, Dataset& dataset) {
    if (!dataset.has("sensor"))
        dataset.add_axis("sensor", "1", "sonic sensor", std::vector<std::int64_t>{1, 2, 3});
    dataset.add({name, {"sensor"}, units, description, std::vector(values.begin(), values.end())});
}

}  // namespace spinwind
