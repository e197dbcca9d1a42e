#include "mann/generate/compensation.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "mann/model/cubature.hpp"
#include "mann/model/spectra.hpp"

namespace spinwind::mann {
namespace {

/// The table holds four numbers for the spectra, and then three moments for each component.
constexpr std::size_t spectra_columns = 4;
constexpr std::size_t table_columns = spectra_columns + 9;

constexpr int images = 2;  // copies of the lattice on each side; energy from farther off folds back evenly

double legendre2(double x) {
    return 1.5 * x * x - 0.5;
}

/// Over the half plane k2 ≥ 0, as all that we need is even in k2.
std::vector<double> integrate_outside(double gamma, double k1, double edge2, double edge3) {
    std::vector<Rectangle> parts;
    for (int i = 0; i <= images; ++i) {
        for (int j = -images; j <= images; ++j) {
            if (i == 0 && j == 0) continue;
            parts.push_back({std::max(0, 2 * i - 1) * edge2, (2 * i + 1) * edge2, (2 * j - 1) * edge3,
                             (2 * j + 1) * edge3});
        }
    }
    const std::size_t near_parts = parts.size();
    const double near2 = (2 * images + 1) * edge2;
    const double near3 = (2 * images + 1) * edge3;
    const double far = far_wavenumber(std::max({k1, edge2, edge3}));
    parts.insert(parts.end(), {{near2, far, -far, far}, {0, near2, near3, far}, {0, near2, -far, -near3}});

    const Cubature cubature(gamma, k1, parts);
    const auto sum = [&](std::size_t count, auto weight) {
        TensorSum total{};
        for (std::size_t part = 0; part < count; ++part)
            std::ranges::transform(total, cubature.integral(part, weight), total.begin(), std::plus());
        return total;
    };
    const auto folded = [](double k, double edge) { return k / edge - 2 * std::rint(k / (2 * edge)); };
    const TensorSum energy = sum(parts.size(), [](double, double) { return 1.0; });
    const std::array moments{sum(near_parts, [&](double k2, double) { return legendre2(folded(k2, edge2)); }),
                             sum(near_parts, [&](double, double k3) { return legendre2(folded(k3, edge3)); }),
                             sum(near_parts, [&](double, double k3) { return folded(k3, edge3); })};

    auto columns = to_smooth(2 * Stresses{energy[uu], energy[vv], energy[ww], energy[uw]});
    for (const Entry entry : {uu, vv, ww}) {
        for (const auto& moment : moments) columns.push_back(moment[entry] / energy[entry]);
    }
    return columns;
}

/// Positive weights along one axis, with mean 1 and about these first two Legendre moments.
std::vector<float> profile(const Lattice& lattice, std::size_t axis, double first, double second) {
    std::vector<float> weights(lattice.points[axis]);
    const double per_edge = 1 / lattice.nyquist(axis);
    for (std::size_t i = 0; i < weights.size(); ++i) {
        const double x = lattice.wavenumber(axis, i) * per_edge;
        const double odd = lattice.is_nyquist(axis, i) ? 0 : 3 * first * x;
        weights[i] = static_cast<float>(std::max(0.1, 1 + odd + 5 * second * legendre2(x)));
    }
    const auto scale = static_cast<float>(static_cast<double>(weights.size()) /
                                          std::reduce(weights.begin(), weights.end(), 0.0));
    for (float& weight : weights) weight *= scale;
    return weights;
}

/// As the weight of uw, it keeps each covariance matrix positive.
std::vector<float> geometric_mean(std::vector<float> a, const std::vector<float>& b) {
    std::ranges::transform(a, b, a.begin(), [](float x, float y) { return std::sqrt(x * y); });
    return a;
}

}  // namespace

Compensation::Compensation(double gamma, const Lattice& lattice)
    : lattice_(lattice), table_(lattice.k1(0), lattice.nyquist(0), [&](double k1) {
          return integrate_outside(gamma, k1, lattice.nyquist(1), lattice.nyquist(2));
      }) {}

Stresses Compensation::missing(double k1) const {
    std::array<double, spectra_columns> columns{};
    table_.evaluate(k1, columns);
    return from_smooth(columns);
}

void Compensation::add(double k1, std::size_t rows, Tensors& plane) const {
    std::array<double, table_columns> columns{};
    table_.evaluate(k1, columns);
    const double area = 4 * lattice_.nyquist(1) * lattice_.nyquist(2);
    const Stresses mean = 1 / area * from_smooth(std::span(columns).first<spectra_columns>());
    const std::array densities{mean.uu, mean.vv, mean.ww, mean.uw};
    std::array<std::vector<float>, 4> across;
    std::array<std::vector<float>, 4> upwards;
    for (const Entry entry : {uu, vv, ww}) {
        const auto moments = std::span(columns).subspan(spectra_columns + 3 * entry, 3);
        across[entry] = profile(lattice_, 1, 0, moments[0]);
        upwards[entry] = profile(lattice_, 2, moments[2], moments[1]);
    }
    across[uw] = geometric_mean(across[uu], across[ww]);
    upwards[uw] = geometric_mean(upwards[uu], upwards[ww]);
    for (const Entry entry : {uu, vv, ww, uw}) {
        float* cell = plane.entries[entry].data();
        for (std::size_t row = 0; row < rows; ++row) {
            const float density = static_cast<float>(densities[entry]) * across[entry][row];
            for (const float weight : upwards[entry]) *cell++ += density * weight;
        }
    }
}

}  // namespace spinwind::mann
