#include "mann/generate/coverage.hpp"

#include <algorithm>
#include <array>

#include "mann/generate/compensation.hpp"
#include "mann/model/cubature.hpp"
#include "mann/model/spectra.hpp"

namespace spinwind::mann {

Coverage coverage(const Model& model, const Grid& grid, const BoxOptions& options) {
    const Lattice lattice(model, grid, options);
    const SpectraTable table(model.gamma);
    const Compensation compensation(model.gamma, lattice);
    const LogTable axis_cell(lattice.k1(0), lattice.nyquist(0), [&](double k1) {
        const Rectangle half{0, lattice.step[1] / 2, -lattice.step[2] / 2, lattice.step[2] / 2};
        const auto sum = Cubature(model.gamma, k1, {half}).integral(0);
        return to_smooth(2 * Stresses{sum[uu], sum[vv], sum[ww], sum[uw]});
    });

    Coverage sums;
    for (std::size_t plane = 0; plane < lattice.planes(); ++plane) {
        const double k1 = lattice.k1(plane);
        const double width = lattice.step[0] * (lattice.is_real(plane) ? 1 : 2);
        std::array<double, 4> smooth{};
        axis_cell.evaluate(k1, smooth);
        Stresses on_axis = from_smooth(smooth);
        const Stresses missing = compensation.missing(k1);
        Stresses kept = table.unit_spectra(k1) + (options.compensation ? 0 : -1) * missing;
        if (plane == 0) {  // less the box's mean, which is zero
            const auto cells = static_cast<double>(lattice.points[1] * lattice.points[2]);
            kept = kept + -1 * on_axis + (options.compensation ? -1 / cells : 0) * missing;
            on_axis = {};
        }
        sums.kept = sums.kept + width * kept;
        sums.unresolved = sums.unresolved + width * missing;
        sums.too_wide = sums.too_wide + width * on_axis;
    }
    const Stresses whole = table.variances({1, model.gamma, 1});
    const auto shares = [&whole](const Stresses& part) {
        const auto share = [](double some, double all) { return std::clamp(some / all, 0.0, 1.0); };
        return Stresses{share(part.uu, whole.uu), share(part.vv, whole.vv), share(part.ww, whole.ww),
                        whole.uw < 0 ? share(part.uw, whole.uw) : 1};
    };
    return {table.variances(model), shares(sums.kept), shares(sums.unresolved), shares(sums.too_wide)};
}

}  // namespace spinwind::mann
