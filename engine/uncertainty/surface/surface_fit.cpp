#include "engine/uncertainty/surface/surface_fit.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Core>
#include <boost/math/tools/rational.hpp>
#include <cmath>
#include <utility>

#include "mann/simd/threads.hpp"

namespace spinwind {
namespace {

/// A column for each trial.
Eigen::MatrixXd terms_at(const Basis& basis, const KnownTrials& trials) {
    Eigen::MatrixXd terms(std::ssize(basis.terms()), std::ssize(trials.values));
    mann::parallel_ranges(trials.values.size(), 128, [&](std::size_t first, std::size_t end) {
        for (std::size_t trial = first; trial < end; ++trial)
            basis.evaluate(trials.point(trial),
                           {&terms(0, static_cast<Eigen::Index>(trial)), basis.terms().size()});
    });
    return terms;
}

/// By the normal equations, for terms with a variance of about 1.
Eigen::VectorXd least_squares(const Eigen::MatrixXd& terms, const Eigen::VectorXd& values) {
    // Eigen's own cuts of a long product depend on the CPU's caches, and would change the bits. It leaves
    // these short ones whole, and LDLT has no cuts.
    constexpr std::size_t at_once = 128;
    const auto products_over = [&](std::size_t first, std::size_t end) {
        Eigen::MatrixXd sums = Eigen::MatrixXd::Zero(terms.rows(), terms.rows());
        for (; first < end; first += at_once) {
            mann::check_stop();
            sums.selfadjointView<Eigen::Lower>().rankUpdate(terms.middleCols(
                static_cast<Eigen::Index>(first), static_cast<Eigen::Index>(std::min(at_once, end - first))));
        }
        return sums;
    };
    const auto add = [](const Eigen::MatrixXd& some, const Eigen::MatrixXd& more) -> Eigen::MatrixXd {
        return some + more;
    };
    Eigen::MatrixXd products = mann::parallel_reduce(0, values.size(), 8 * at_once, products_over, add);
    constexpr double ridge = 1e-8;
    products.diagonal().array() += ridge * static_cast<double>(values.size());
    return products.ldlt().solve(terms * values);
}

/// A residual that bends with the surface's own value would move the ends of an interval far more than any
/// other. The link takes that part out of it.
std::array<double, 4> fit_link(const Eigen::VectorXd& sums, const Eigen::VectorXd& values) {
    const double scale = std::sqrt(sums.squaredNorm() / static_cast<double>(sums.size()));
    if (!(scale > 0)) return {0, 1, 0, 0};
    Eigen::MatrixXd powers = Eigen::MatrixXd::Ones(4, sums.size());
    for (int power = 1; power < 4; ++power)
        powers.row(power) = powers.row(power - 1).cwiseProduct(sums.transpose() / scale);
    const Eigen::VectorXd bend = least_squares(powers, values - sums);
    return {bend(0), 1 + bend(1) / scale, bend(2) / scale / scale, bend(3) / scale / scale / scale};
}

}  // namespace

Surface fit_surface(Basis basis, const KnownTrials& trials) {
    const Eigen::MatrixXd terms = terms_at(basis, trials);
    const Eigen::VectorXd values = Eigen::VectorXd::Map(trials.values.data(), std::ssize(trials.values));
    const Eigen::VectorXd coefficients = least_squares(terms, values);
    return {std::move(basis),
            {coefficients.begin(), coefficients.end()},
            fit_link(terms.transpose() * coefficients, values),
            {},
            {},
            0};
}

std::vector<double> misses_of(const Surface& surface, const KnownTrials& trials) {
    const Eigen::VectorXd coefficients =
        Eigen::VectorXd::Map(surface.coefficients.data(), std::ssize(surface.coefficients));
    const Eigen::VectorXd sums = terms_at(surface.basis, trials).transpose() * coefficients;
    std::vector<double> misses = trials.values;
    for (Eigen::Index trial = 0; trial < sums.size(); ++trial)
        misses[trial] -=
            boost::math::tools::evaluate_polynomial(surface.link.data(), sums(trial), surface.link.size());
    return misses;
}

}  // namespace spinwind
