#include "engine/calibrate/array_conversion.hpp"

#include <cmath>

#include "engine/core/error.hpp"
#include "engine/core/statistics.hpp"
#include "engine/spinner/conversion.hpp"
#include "tests/property.hpp"

namespace spinwind::test {
namespace {

using ArrayTrio = std::array<std::vector<double>, 3>;

ArrayTrio converted_arrays(ArrayConversion direction, const ArrayTrio& values,
                           const std::vector<double>& azimuth, const std::array<StridedValues, 3>& constants,
                           Monitor& monitor) {
    ArrayTrio results;
    for (auto& result : results) result.resize(azimuth.size());
    const SampleArrays samples{{{{values[0].data(), 1}, {values[1].data(), 1}, {values[2].data(), 1}}},
                               {azimuth.data(), 1},
                               constants[0],
                               constants[1],
                               constants[2]};
    convert_arrays(direction, samples, {results[0], results[1], results[2]}, monitor);
    return results;
}

std::vector<double> any_values(std::size_t count, double low, double high) {
    std::vector<double> values(count);
    for (double& value : values) value = any_between(low, high);
    return values;
}

}  // namespace

TEST_CASE("arrays are converted as the scalar transforms do it, on every target") {
    on_every_target([] {
        check_property([] {
            const auto count = static_cast<std::size_t>(any_between(1, 300));
            const std::ptrdiff_t stride = *rc::gen::arbitrary<bool>() ? 1 : 0;
            const ArrayTrio wind{any_values(count, 0.5, 30), any_values(count, -179, 179),
                                 any_values(count, -70, 70)};
            const ArrayTrio given{any_values(count, 0.5, 1.2), any_values(count, 0.5, 2),
                                  any_values(count, -10, 10)};
            const auto azimuth = any_values(count, -900, 900);
            const std::array<StridedValues, 3> constants{
                {{given[0].data(), stride}, {given[1].data(), stride}, {given[2].data(), stride}}};
            Monitor silent;
            const auto paths = converted_arrays(ArrayConversion::to_paths, wind, azimuth, constants, silent);
            const auto back = converted_arrays(ArrayConversion::to_wind, paths, azimuth, constants, silent);
            double largest = 0;
            for (std::size_t n = 0; n < count; ++n) {
                const auto expected =
                    Conversion({constants[0][n], constants[1][n], radians(constants[2][n])})
                        .path_speeds(vector_of({wind[0][n], radians(wind[1][n]), radians(wind[2][n])}),
                                     Azimuth::of(radians(azimuth[n])));
                for (std::size_t i = 0; i < 3; ++i) {
                    RC_ASSERT(std::isfinite(paths[i][n] + back[i][n]));
                    largest = std::max(
                        {largest, std::abs(paths[i][n] - expected[i]), std::abs(back[i][n] - wind[i][n])});
                }
            }
            RC_ASSERT(largest < 1e-11);
        });
    });
}

TEST_CASE("a missing sample of an array gives no value, and the first impossible one is named") {
    constexpr std::size_t count = 200'000;  // several threads' shares
    ArrayTrio speeds;
    speeds.fill(std::vector<double>(count, 6));
    std::vector<double> azimuth(count, 360e6 + 30);
    const std::array values{0.6, 1.0, 0.0};
    const std::array<StridedValues, 3> constants{{{values.data(), 0}, {&values[1], 0}, {&values[2], 0}}};
    speeds[2][70'000] = azimuth[count - 1] = no_value;
    Listener listener;
    const auto wind = converted_arrays(ArrayConversion::to_wind, speeds, azimuth, constants, listener);
    for (const auto& result : wind)
        CHECK(std::ranges::count_if(result, [](double x) { return std::isnan(x); }) == 2);
    CHECK_THAT(wind[0][70'001], WithinRel(10, 1e-14));
    CHECK(listener.warnings ==
          std::vector<std::string>{
              "index 70000: a value is missing in 2 samples. This is the first such sample."});

    speeds[0][150'000] = speeds[1][100'000] = 501;
    CHECK_THROWS_WITH(converted_arrays(ArrayConversion::to_wind, speeds, azimuth, constants, listener),
                      "index 100000: v2_m_s is 501, outside -500 to 500. Check its unit, or give NaN if the "
                      "value is missing.");
}

}  // namespace spinwind::test
