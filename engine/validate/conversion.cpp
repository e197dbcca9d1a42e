#include <array>
#include <cmath>

#include "engine/calibrate/array_conversion.hpp"
#include "engine/calibrate/calibrate.hpp"
#include "engine/core/angle.hpp"
#include "engine/core/gather.hpp"
#include "engine/validate/reference_tables.hpp"

namespace spinwind::validate {
namespace {

constexpr const char* conversion_file = "conversion.csv";

struct Direction {
    const char* to;
    ArrayConversion of_arrays;
    std::array<const char*, 3> given, wanted;
};

constexpr std::array wind_columns{"u_hor_m_s", "yaw_deg", "inclination_deg"};
constexpr std::array path_columns{"v1_m_s", "v2_m_s", "v3_m_s"};
constexpr std::array<Direction, 2> directions{
    {{"wind", ArrayConversion::to_wind, path_columns, wind_columns},
     {"paths", ArrayConversion::to_paths, wind_columns, path_columns}}};

std::vector<std::string> input_columns(const Direction& direction) {
    const auto& [first, second, third] = direction.given;
    return {first, second, third, "azimuth_deg", "k1", "k_alpha", "tilt_deg"};
}

void add_converted(const std::string& column, const Numbers& results, ComparedValues& compared) {
    compared.add(column, results, reference_column(conversion_file, column),
                 {1e-9, column.ends_with("_deg") ? "°" : "m/s"});
}

ComparedValues converted_table(Context& context) {
    ComparedValues compared;
    for (const Direction& direction : directions) {
        const Dataset results =
            convert_samples(yaml_settings(std::string("to: ") + direction.to),
                            reference_columns(conversion_file, input_columns(direction)), context.monitor);
        for (const char* column : direction.wanted) add_converted(column, results.numbers(column), compared);
    }
    return compared;
}

/// With a `stride` of 0, the constants of the first sample serve all. The kernel has its own code for that.
std::vector<Numbers> converted_samples(const Direction& direction, const std::vector<Numbers>& inputs,
                                       std::size_t first, std::size_t count, std::ptrdiff_t stride,
                                       Monitor& monitor) {
    const auto input = [&](std::size_t i) { return StridedValues{&inputs[i].at(first), i < 4 ? 1 : stride}; };
    std::vector<Numbers> results(3, Numbers(count));
    convert_arrays(direction.of_arrays,
                   {{input(0), input(1), input(2)}, input(3), input(4), input(5), input(6)},
                   {results[0], results[1], results[2]}, monitor);
    return results;
}

ComparedValues converted_arrays(Context& context) {
    ComparedValues compared;
    for (const Direction& direction : directions) {
        const auto inputs = gather(input_columns(direction), [](const std::string& column) {
            return reference_column(conversion_file, column);
        });
        const std::size_t count = inputs[0].size();
        const auto together = converted_samples(direction, inputs, 0, count, 1, context.monitor);
        const auto singly = gather(indices(count), [&](std::size_t row) {
            return converted_samples(direction, inputs, row, 1, 0, context.monitor);
        });
        for (std::size_t i = 0; i < 3; ++i) {
            add_converted(direction.wanted[i], together[i], compared);
            add_converted(direction.wanted[i], gather(singly, [i](const auto& one) { return one[i][0]; }),
                          compared);
        }
    }
    return compared;
}

ComparedValues changed_constants(Context& context) {
    constexpr double f1 = 0.6;
    constexpr double f_alpha = 1.4;
    const Numbers yaws = even_steps(-80, 10, 17);
    const Dataset results =
        convert_samples(yaml_settings("{to: calibrated, from_k1: 1, from_k_alpha: 1, tilt_deg: 0}")
                            .set("k1", f1)
                            .set("k_alpha", f_alpha),
                        Columns::in_memory("wind", {{"u_hor_m_s", Numbers(yaws.size(), 6)},
                                                    {"yaw_deg", yaws},
                                                    {"inclination_deg", Numbers(yaws.size(), 0)}}),
                        context.monitor);
    const auto speed = [](double yaw) {
        return 6 / f1 * std::hypot(std::cos(radians(yaw)), std::sin(radians(yaw)) / f_alpha);
    };
    const auto angle = [](double yaw) { return degrees(std::atan(std::tan(radians(yaw)) / f_alpha)); };
    ComparedValues compared;
    compared.add("u_hor_m_s", results.numbers("u_hor_m_s"), gather(yaws, speed), {1e-9, "m/s"});
    compared.add("yaw_deg", results.numbers("yaw_deg"), gather(yaws, angle), {1e-9, "°"});
    return compared;
}

}  // namespace

std::vector<Check> conversion_checks() {
    constexpr const char* source = "Separate NumPy implementation (conversion.csv)";
    constexpr const char* basis = "The stored values have 13 digits.";
    return {
        {"conversion", "Conversion of a table",
         "40 samples with different constants are converted from path speeds to wind, and from wind to path "
         "speeds, as spinwind convert does it.",
         source, basis, converted_table},
        {"conversion", "Conversion of arrays",
         "The same 40 samples are converted in both directions by the vector code that the Python package "
         "uses. They are converted together, and one at a time.",
         source, basis, converted_arrays},
        {"conversion", "Change of the constants",
         "Level wind at 17 yaw angles γ, measured with default constants, is converted to calibrated "
         "constants.",
         "Closed form: tan γ is divided by Fα, and the speed is multiplied by √(cos² γ + sin² γ/Fα²)/F1",
         only_rounding, changed_constants}};
}

}  // namespace spinwind::validate
