#include "mann/model/tensor.hpp"

#include <boost/math/special_functions/beta.hpp>
#include <numbers>

#include "mann/generate/modes.hpp"
#include "mann/model/spectra.hpp"
#include "tests/support.hpp"

namespace spinwind::test {
namespace {

using namespace mann;
using Matrix = std::array<std::array<double, 3>, 3>;
constexpr std::array<std::array<std::size_t, 2>, entry_count> places{
    {{0, 0}, {1, 1}, {2, 2}, {0, 2}, {0, 1}, {1, 2}}};

/// k^(−2/3)/√₂F₁(1/3, 17/6; 4/3; −k^−2), through the incomplete beta function.
double lifetime(double k) {
    return 1 / std::sqrt(k * k * boost::math::beta(1.0 / 3, 2.5, 1 / (1 + k * k)) / 3);
}

/// B as Mann (1998) writes it, in double precision.
Matrix root_of_tensor(double gamma, double k1, double k2, double k3) {
    const double s = k1 * k1 + k2 * k2;
    const double kk = s + k3 * k3;
    const double beta = gamma * lifetime(std::sqrt(kk));
    const double k30 = k3 + beta * k1;
    const double kk0 = s + k30 * k30;
    const double c1 = beta * k1 * k1 * (kk0 - 2 * k30 * k30 + beta * k1 * k30) / (kk * s);
    const double c2 =
        k2 * kk0 * std::pow(s, -1.5) * std::atan2(beta * k1 * std::sqrt(s), kk0 - k30 * k1 * beta);
    const double zeta1 = c1 - c2 * k2 / k1;
    const double zeta2 = c1 * k2 / k1 + c2;
    const double a = std::sqrt(std::pow(1 + kk0, -17.0 / 6) / (4 * std::numbers::pi));
    return {{{a * k2 * zeta1, a * (k30 - k1 * zeta1), -a * k2},
             {a * (k2 * zeta2 - k30), -a * k1 * zeta2, a * k1},
             {a * k2 * kk0 / kk, -a * k1 * kk0 / kk, 0}}};
}

/// The largest error of any entry in the plane, over the trace.
double tensor_error(double k1, const PlanePoints& points) {
    Tensors tensors(points.k2.size());
    spectral_tensor(3.9, k1, points, tensors);
    double worst = 0;
    for (std::size_t i = 0; i < points.k2.size(); ++i) {
        const Matrix b = root_of_tensor(3.9, k1, points.k2[i], points.k3[i]);
        const auto product = [&b](std::size_t row, std::size_t column) {
            return std::inner_product(b[row].begin(), b[row].end(), b[column].begin(), 0.0);
        };
        for (std::size_t entry = 0; entry < entry_count; ++entry) {
            const double error =
                std::abs(tensors.entries[entry][i] - product(places[entry][0], places[entry][1]));
            worst = std::max(
                std::isnan(error) ? INFINITY : error / (product(0, 0) + product(1, 1) + product(2, 2)),
                worst);
        }
    }
    return worst;
}

}  // namespace

TEST_CASE("the vector tensor is Mann's on every target") {
    REQUIRE_THAT(lifetime(1), WithinAbs(1.234431, 1e-6));
    constexpr std::array sizes{0.0F, 1e-4F, 3e-3F, 0.07F, 0.6F, 2.5F, 80.0F, 1e4F};
    PlanePoints points;
    for (const float k2 : sizes) {
        for (const float k3 : sizes) {
            points.k2.insert(points.k2.end(), {k2, -k2});
            points.k3.insert(points.k3.end(), {k3, -k3});
        }
    }
    on_every_target([&] {
        for (const double k1 : {1e-4, 0.01, 0.3, 1.0, 30.0, 1e4}) {
            CAPTURE(k1);
            CHECK(tensor_error(k1, points) < 1e-4);
        }
    });
}

TEST_CASE("the quadrature and its table give the expected spectra") {
    for (auto row : expected_rows("mann-spectra.csv")) {
        const Model model{20, row["gamma"], 0.3};
        const double unit = 0.3 * std::pow(20, 5.0 / 3);
        INFO("gamma " << row["gamma"] << ", k1 L " << row["k1_L"]);
        for (const Stresses found :
             {spectra(model, row["k1_L"] / 20), SpectraTable(model.gamma).spectra(model, row["k1_L"] / 20)}) {
            CHECK_THAT(found.uu / unit, WithinRel(row["f11"], 0.005));
            CHECK_THAT(found.vv / unit, WithinRel(row["f22"], 0.005));
            CHECK_THAT(found.ww / unit, WithinRel(row["f33"], 0.005));
            CHECK_THAT(found.uw / unit,
                       WithinAbs(row["f13"], model.gamma > 0 ? -0.005 * row["f13"] : 1e-6 * row["f11"]));
        }
    }
}

TEST_CASE("isotropic spectra have von Karman's closed form") {
    for (const double k1 : {0.0, 1e-3, 0.5, 7.0, 3e3, 1e6}) {
        const Stresses found = spectra({1, 0, 1}, k1);
        CHECK_THAT(found.uu, WithinRel(9.0 / 55 * std::pow(1 + k1 * k1, -5.0 / 6), 1e-3));
        CHECK_THAT(found.vv,
                   WithinRel(3.0 / 110 * (3 + 8 * k1 * k1) * std::pow(1 + k1 * k1, -11.0 / 6), 1e-3));
    }
}

TEST_CASE("the variances are the known multiples of the isotropic one") {
    const Stresses found = (1 / (0.68834 * std::pow(33.6, 2.0 / 3))) * SpectraTable(3.9).variances({});
    CHECK_THAT(found.uu, WithinRel(3.23, 0.005));
    CHECK_THAT(found.vv, WithinRel(1.64, 0.005));
    CHECK_THAT(found.ww, WithinRel(0.875, 0.005));
    CHECK_THAT(found.uw, WithinRel(-0.776, 0.005));
}

TEST_CASE("modes are normal with the covariance asked for on every target") {
    constexpr std::size_t count = 200'000;
    constexpr std::array<float, entry_count> wanted{4, 2, 1, -0.9F, 0.7F, 0.3F};
    Tensors covariances(count);
    for (std::size_t entry = 0; entry < entry_count; ++entry)
        std::ranges::fill(covariances.entries[entry], wanted[entry]);
    on_every_target([&] {
        Modes modes(count);
        draw_modes(covariances, 7, 3, modes);
        for (std::size_t entry = 0; entry < entry_count; ++entry) {
            const auto& first = modes.components[places[entry][0]];
            const double sum = std::inner_product(first.begin(), first.end(),
                                                  modes.components[places[entry][1]].begin(), 0.0);
            CHECK_THAT(sum / count, WithinAbs(wanted[entry], 0.03));
        }
        double fourth = 0;
        for (const double part : modes.components[0]) fourth += std::pow(part, 4) / (2 * count);
        CHECK_THAT(fourth / 4, WithinAbs(3, 0.08));  // each part has a variance of 2
    });
}

}  // namespace spinwind::test
