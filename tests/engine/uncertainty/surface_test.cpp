#include <algorithm>
#include <cmath>

#include "engine/core/polynomial.hpp"
#include "engine/simulate/model/target.hpp"
#include "engine/uncertainty/sobol_indices.hpp"
#include "engine/uncertainty/surface/sampler.hpp"
#include "engine/uncertainty/surface/surface_fit.hpp"
#include "tests/property.hpp"

namespace spinwind::test {
namespace {

/// Three inputs from coordinate 5 on, and a normal one at 2. The value is x1 + 0.5·x2·y − 0.25·(x1 + x2 +
/// x3)·y².
Surface known_surface(const InputGroup& three) {
    Basis basis({{three, 5}, {InputGroup{}, 2}});
    const Factors x = basis.members(0);
    const VariableIndex y = basis.members(1).front();
    basis.add_product({}, {x[0]});
    basis.add_product({x[1]}, {y});
    basis.add_product({basis.sum(x)}, {y, y});
    return {std::move(basis), {1, 0.5, -0.25}, {0, 1, 0, 0}, {}, {}, 0};
}

double known_value(const InputGroup& three, const JointInputs& joint, std::span<const double> point) {
    std::array<double, 3> x{};
    joint.draw(point.subspan(5, three.size), x);
    const double y = Distribution{}.quantile(point[2]);
    return x[0] + 0.5 * x[1] * y - 0.25 * (x[0] + x[1] + x[2]) * y * y;
}

KnownTrials known_trials(const InputGroup& three, const UnitPoints& points, std::size_t first) {
    const JointInputs joint({three});
    KnownTrials trials{points.take(first, points.batch, 8), std::vector<double>(points.batch)};
    for (std::size_t i = 0; i < points.batch; ++i)
        trials.values[i] = known_value(three, joint, trials.point(i));
    return trials;
}

InputGroup any_group() {
    const Shape shape =
        *rc::gen::element(Shape::normal, Shape::rectangular, Shape::triangular, Shape::student_t);
    return {1, {shape, any_between(3, 30)}, *rc::gen::arbitrary<bool>() ? 0 : any_between(-0.4, 0.95), 3};
}

}  // namespace

TEST_CASE("an interpolating polynomial gives a polynomial back") {
    const auto found = interpolating_polynomial([](double x) { return 2 - x + 3 * x * x * x; }, 4);
    const std::array expected{2.0, -1.0, 0.0, 3.0, 0.0};
    for (std::size_t power = 0; power < expected.size(); ++power)
        CHECK_THAT(found[power], WithinAbs(expected[power], 1e-13));
}

TEST_CASE("every target draws the trials that the exact quantiles give at the same points") {
    check_property([] {
        const InputGroup three = any_group();
        const UnitPoints points{{*rc::gen::arbitrary<std::uint64_t>(), Purpose::trials, 7},
                                *rc::gen::element(PointKind::random, PointKind::sobol),
                                static_cast<std::size_t>(any_between(32, 5000))};
        auto expected = known_trials(three, points, 2 * points.batch).values;
        std::ranges::sort(expected);
        const Surface surface = known_surface(three);
        for (const auto& target : vector_targets()) {
            std::vector<double> drawn(points.batch);
            const auto runs = SurfaceSampler(surface, target.instruction_set).draw_sorted(points, 2, drawn);
            const auto sorted = lowest_values(runs, drawn.size());
            for (std::size_t i = 0; i < sorted.size(); ++i)
                RC_ASSERT(std::abs(sorted[i] - expected[i]) < 3e-4 * (1 + std::abs(expected[i])));
        }
    });
}

TEST_CASE("the kernel's quantiles are right out to the last word") {
    for (const Distribution distribution : {Distribution{}, {Shape::triangular}, {Shape::student_t, 3}}) {
        Basis basis({{{1, distribution}, 0}});
        basis.add_product({}, {1});
        const draws::Recipe recipe(Surface{basis, {1}, {0, 1, 0, 0}, {}, {}, 0});
        draws::Words words{};
        for (std::size_t i = 0; i < draws::block; i += 2) {
            words[i] = static_cast<std::uint32_t>(std::exp2(31 * static_cast<double>(i) / 126) - 1);
            words[i + 1] = ~words[i];
        }
        for (const auto& target : vector_targets()) {
            std::vector<draws::Row<float>> scratch(recipe.variables);
            draws::Row<double> drawn{};
            draws::kernel_for(target.instruction_set)
                .evaluate(recipe, std::array{&std::as_const(words)}, scratch, drawn);
            for (std::size_t i = 0; i < draws::block; ++i) {
                const double exact = distribution.quantile((words[i] + 0.5) / 0x1p32);
                CHECK_THAT(drawn[i], WithinAbs(exact, distribution.shape == Shape::normal
                                                          ? 2e-5
                                                          : 1e-4 * (1 + std::abs(exact))));
            }
        }
    }
}

TEST_CASE("a fit finds a polynomial's coefficients, also beside terms that say the same") {
    const InputGroup three{1, {Shape::rectangular}, 0.3, 3};
    const auto trials = known_trials(three, {{1, Purpose::design, 0}, PointKind::random, 3000}, 0);
    Basis basis = known_surface(three).basis;
    const auto coefficients = fit_surface(basis, trials).coefficients;
    const std::array expected{1.0, 0.5, -0.25};
    for (std::size_t i = 0; i < expected.size(); ++i)
        CHECK_THAT(coefficients[i], WithinAbs(expected[i], 1e-6));
    basis.add_term(basis.terms().front());
    const auto others = known_trials(three, {{2, Purpose::design, 0}, PointKind::random, 100}, 0);
    for (const double miss : misses_of(fit_surface(basis, trials), others))
        CHECK_THAT(miss, WithinAbs(0, 1e-6));
}

TEST_CASE("the link follows a model that bends with the sum of its terms") {
    Basis basis({{{1, {Shape::rectangular}}, 0}});
    basis.add_product({}, {1});
    KnownTrials trials{UnitPoints{{1, Purpose::design, 0}, PointKind::random, 0}.take(0, 500, 1), {}};
    for (const double coordinate : trials.points) trials.values.push_back(std::pow(coordinate + 1, 3) - 3);
    for (const double miss : misses_of(fit_surface(basis, trials), trials))
        CHECK_THAT(miss, WithinAbs(0, 1e-5));
}

TEST_CASE("residuals and additions widen the trials, and each has its Sobol index") {
    Basis basis({{InputGroup{}, 0}, {InputGroup{}, 1}});
    basis.add_product({}, {1});
    const Surface surface{basis, {3}, {0, 1, 0, 0}, {{2, 2}}, {-1, 1}, 3};  // variances 9, 4 and 1
    const SurfaceSampler sampler(surface, vector_targets().front().instruction_set);
    const UnitPoints points{{1, Purpose::trials, 0}, PointKind::sobol, 65'536};
    std::vector<double> drawn(points.batch);
    CHECK_THAT(moments_of(sampler.draw_sorted(points, 0, drawn)).standard_deviation(),
               WithinRel(std::sqrt(14), 1e-3));
    const auto indices = sobol_indices(sampler.sensitivity_rows(points, {{0}, {1}, {2, 3}}), 3);
    for (std::size_t i = 0; i < 3; ++i)
        CHECK_THAT(indices[i].total.value, WithinAbs(square(3 - static_cast<double>(i)) / 14, 2e-3));
}

}  // namespace spinwind::test
