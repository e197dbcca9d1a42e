#include <tbb/task_arena.h>

#include <algorithm>
#include <boost/math/special_functions/bessel.hpp>
#include <cmath>
#include <complex>
#include <numbers>
#include <numeric>

#include "mann/box/statistics.hpp"
#include "mann/generate/coverage.hpp"
#include "mann/generate/modes.hpp"
#include "mann/generate/stencil.hpp"
#include "mann/model/spectra.hpp"
#include "tests/property.hpp"

namespace spinwind::test {
namespace {

using namespace mann;
using std::numbers::pi;

/// The same modes as the generator draws, summed one by one at a point.
double fourier_sum(const Grid& grid, const BoxOptions& options, std::size_t component,
                   const std::array<std::size_t, 3>& point) {
    const Model model;
    const Lattice lattice(model, grid, options);
    const Stencil stencil(model.gamma, lattice, options.compensation);
    const auto [nx, ny, nz] = lattice.points;
    Tensors covariances(ny * nz);
    Tensors scratch;
    Modes modes(ny * nz);
    double sum = 0;
    for (std::uint32_t plane = 0; plane <= nx / 2; ++plane) {
        stencil.fill(plane, covariances, scratch);
        draw_modes(covariances, 7, plane, modes);
        for (std::size_t cell = 0; cell < ny * nz; ++cell) {
            const std::array<std::size_t, 3> mode{plane, cell / nz, cell % nz};
            double turns = 0;
            for (std::size_t axis = 0; axis < 3; ++axis)
                turns +=
                    static_cast<double>(mode[axis] * point[axis]) / static_cast<double>(lattice.points[axis]);
            const std::complex<double> amplitude(modes.components[component][2 * cell],
                                                 modes.components[component][2 * cell + 1]);
            sum += (plane == 0 || 2 * plane == nx ? std::sqrt(2.0) : 2) *
                   (amplitude * std::polar(1.0, 2 * pi * turns)).real();
        }
    }
    return sum * std::sqrt(std::pow(33.6, 2.0 / 3) * lattice.step[0] * lattice.step[1] * lattice.step[2]);
}

std::vector<float> values_of(const Box& box) {
    std::vector<float> values;
    for (const auto component : box.components)
        values.insert(values.end(), component.begin(), component.end());
    return values;
}

/// The mean product of a component with itself `lag` points on, over 16 seeds.
double covariance(Generator& generator, std::size_t component, const std::array<std::size_t, 3>& lag,
                  bool within_box) {
    double sum = 0;
    double count = 0;
    for (std::uint64_t seed = 0; seed < 16; ++seed) {
        const Box box = generator.generate(seed);
        const auto [nx, ny, nz] = box.grid.points;
        const auto values = box.components[component];
        for (std::size_t i = 0; i < values.size(); ++i) {
            const std::size_t x = i / (ny * nz) + lag[0];
            const std::size_t y = i / nz % ny + lag[1];
            const std::size_t z = i % nz + lag[2];
            if (within_box && (x >= nx || y >= ny || z >= nz)) continue;
            sum += values[i] * values[(x % nx * ny + y % ny) * nz + z % nz];
            ++count;
        }
    }
    return sum / count;
}

}  // namespace

TEST_CASE("a box of any shape is the Fourier sum of its modes") {
    check_property([] {
        const auto any_count = [](double low, double high) {
            return static_cast<std::size_t>(any_between(low, high));
        };
        const Grid grid{{any_count(2, 70), any_count(2, 12), any_count(1, 12)},
                        {any_between(1, 9), any_between(1, 40), any_between(1, 40)}};
        const auto any_flag = [] { return *rc::gen::arbitrary<bool>(); };
        const BoxOptions options{any_flag(), {any_flag(), any_flag(), any_flag()}};
        Generator generator({}, grid, options);
        const Box box = generator.generate(7);
        const std::size_t component = any_count(0, 2.99);
        const std::size_t i = any_count(0, 1e6) % box.components[0].size();
        const auto [nx, ny, nz] = grid.points;
        const double expected = fourier_sum(grid, options, component, {i / (ny * nz), i / nz % ny, i % nz});
        RC_ASSERT(std::abs(box.components[component][i] - expected) < 1e-4);
    });
}

TEST_CASE("one seed gives the same bytes for any thread count, and nearly the same on every target") {
    const auto make = [](int threads) {
        return tbb::task_arena(threads).execute([] {
            Generator generator({}, {{360, 33, 19}, {1, 5, 5}}, {true, {true, false, true}, 1.5});
            static_cast<void>(generator.generate(1));
            return values_of(generator.generate(2));
        });
    };
    const auto one = make(1);
    CHECK((make(2) == one));
    on_every_target([&] {
        const auto found = make(2);
        CHECK(std::ranges::equal(found, one, [](float a, float b) { return std::abs(a - b) < 2e-3; }));
    });
}

TEST_CASE("the modes of a plane add up to the one-point spectra") {
    for (const Grid& grid : {Grid{{8192, 32, 32}, {1, 8, 8}}, Grid{{1000, 7, 12}, {2, 1, 30}},
                             Grid{{512, 1, 64}, {3, 4, 4}}, Grid{{512, 128, 129}, {3, 10, 10}}}) {
        const Lattice lattice({}, grid, {});
        const Stencil stencil(3.9, lattice, true);
        Tensors covariances(grid.points[1] * grid.points[2]);
        Tensors scratch;
        for (std::size_t plane = 1; plane < lattice.planes(); plane *= 3) {
            CAPTURE(grid.points, plane);
            stencil.fill(plane, covariances, scratch);
            const auto total = [&](Entry entry) {
                const auto& cells = covariances.entries[entry];
                return std::accumulate(cells.begin(), cells.end(), 0.0) * lattice.step[1] * lattice.step[2];
            };
            const Stresses model = spectra({1, 3.9, 1}, lattice.k1(plane));
            CHECK_THAT(total(uu), WithinRel(model.uu, 0.01));
            CHECK_THAT(total(vv), WithinRel(model.vv, 0.01));
            CHECK_THAT(total(ww), WithinRel(model.ww, 0.01));
            CHECK_THAT(total(uw), WithinRel(model.uw, 0.02));
        }
    }
}

TEST_CASE("an isotropic box has von Karman's correlations along and across each component") {
    const double variance = 0.68834 * std::pow(10, 2.0 / 3);
    Generator generator({10, 0, 1}, {{512, 32, 32}, {0.5, 4, 4}});
    for (const std::size_t lag : {1, 2, 4}) {
        const double r = 4.0 * static_cast<double>(lag) / 10;
        const double scale = variance * 2 / std::tgamma(1.0 / 3) * std::cbrt(r / 2);
        const double along = scale * boost::math::cyl_bessel_k(1.0 / 3, r);
        const double across = along - scale * r / 2 * boost::math::cyl_bessel_k(2.0 / 3, r);
        CAPTURE(lag);
        CHECK_THAT(covariance(generator, 0, {0, lag, 0}, false), WithinAbs(across, 0.02 * variance));
        CHECK_THAT(covariance(generator, 1, {0, lag, 0}, false), WithinAbs(along, 0.02 * variance));
        CHECK_THAT(covariance(generator, 2, {0, 0, lag}, false), WithinAbs(along, 0.02 * variance));
    }
}

TEST_CASE("opposite faces are neighbours only along a periodic axis") {
    const Grid grid{{32, 16, 16}, {8, 8, 8}};
    for (std::size_t axis = 0; axis < 3; ++axis) {
        std::array<std::size_t, 3> lag{};
        lag[axis] = grid.points[axis] - 1;
        BoxOptions options;
        Generator periodic({20, 0, 1}, grid, options);
        options.periodic[axis] = false;
        Generator aperiodic({20, 0, 1}, grid, options);
        const double variance = covariance(aperiodic, axis, {}, true);
        CHECK(covariance(periodic, axis, lag, true) > 0.4 * variance);
        CHECK(std::abs(covariance(aperiodic, axis, lag, true)) < 0.1 * variance);
    }
}

TEST_CASE("boxes keep the variance that the coverage says") {
    for (const bool compensation : {true, false}) {
        for (const Grid& grid : {Grid{{64, 5, 6}, {2, 10, 10}}, Grid{{64, 1, 1}, {2, 10, 10}}}) {
            Generator generator({}, grid, {compensation});
            Stresses mean;
            constexpr int seeds = 4000;
            for (int seed = 0; seed < seeds; ++seed)
                mean = mean + 1.0 / seeds * box_moments(generator.generate(seed)).stresses;
            const auto [model, kept, unresolved, too_wide] = coverage({}, grid, {compensation});
            CAPTURE(compensation, grid.points);
            CHECK_THAT(mean.uu, WithinRel(kept.uu * model.uu, 0.03));
            CHECK_THAT(mean.vv, WithinRel(kept.vv * model.vv, 0.03));
            CHECK_THAT(mean.ww, WithinRel(kept.ww * model.ww, 0.03));
        }
    }
}

}  // namespace spinwind::test
