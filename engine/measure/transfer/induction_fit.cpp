#include <Eigen/Core>
#include <unsupported/Eigen/LevenbergMarquardt>

#include "engine/measure/transfer/transfer_function.hpp"

namespace spinwind::measure {
namespace {

/// A and D − 1 are fitted by their logarithms, which keeps the function finite where it starts.
InductionFunction function_of(const Eigen::VectorXd& parameters, double f1) {
    return {std::exp(parameters[0]), parameters[1], parameters[2], 1 + std::exp(parameters[3]), f1};
}

struct Residuals : Eigen::DenseFunctor<double> {
    Residuals(const std::vector<TransferBin>& table, double factor)
        : DenseFunctor(4, static_cast<int>(table.size())), bins(&table), f1(factor) {}

    int operator()(const Eigen::VectorXd& parameters, Eigen::VectorXd& residuals) const {
        const auto function = function_of(parameters, f1);
        for (Eigen::Index i = 0; i < residuals.size(); ++i) {
            const TransferBin& bin = (*bins)[i];
            residuals[i] = bin.bridged ? 0
                                       : std::sqrt(bin.records) *
                                             (function.free_speed(bin.spinner) - bin.measured_reference);
        }
        return 0;
    }

    const std::vector<TransferBin>* bins;
    double f1;
};

}  // namespace

double InductionFunction::free_speed(double spinner_speed) const {
    const double speed = spinner_speed / f1;
    if (speed <= c) return speed;
    const double scaled = (speed - c) / a;
    const double power = std::pow(scaled, d);
    return speed / (1 - b * power / scaled * std::exp(-power));
}

std::optional<InductionFunction> fit_induction(const std::vector<TransferBin>& bins, double f1) {
    if (std::ranges::count(bins, false, &TransferBin::bridged) < 6) return std::nullopt;
    Eigen::NumericalDiff<Residuals> residuals(Residuals(bins, f1));
    Eigen::LevenbergMarquardt<Eigen::NumericalDiff<Residuals>> solver(residuals);
    solver.setMaxfev(5000);
    Eigen::VectorXd parameters(4);
    parameters << std::log(5.71), 0.3, 2, 0;
    solver.minimize(parameters);
    const auto function = function_of(parameters, f1);
    double before = 0;
    for (const auto& bin : bins) {
        const double speed = function.free_speed(bin.spinner);
        if (!(speed >= before && speed < 2 * possible_speed.high)) return std::nullopt;
        before = speed;
    }
    return function;
}

}  // namespace spinwind::measure
