#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "engine/core/words.hpp"
#include "engine/measure/compare/difference.hpp"
#include "engine/measure/curve/turbulence.hpp"
#include "engine/measure/fleet/fleet_turbine.hpp"
#include "engine/measure/records/rotor_equivalent.hpp"
#include "tests/property.hpp"

namespace spinwind::test {

TEST_CASE("smearing gives the weighted sum over all of its thousand speeds") {
    const Curve steady{{3, 7, 12}, {-20, 600, 2000}};
    const measure::SmearedCurve smeared(steady);
    check_property([&] {
        const double speed = any_between(1, 70);
        const double intensity = std::exp(any_between(-5, 0.7));
        double weights = 0;
        double sum = 0;
        for (int i = 0; i < 1000; ++i) {
            const double weight = std::exp(-square((i / 10.0 - speed) / (speed * intensity)) / 2);
            weights += weight;
            sum += weight * (i < 30 ? 0 : steady(i / 10.0));
        }
        RC_ASSERT(std::abs(smeared(speed, intensity) - sum / weights) < 1e-5);
    });
    CHECK(smeared(5.03, 0) == steady(5.03));
    CHECK(smeared(5.03, 1e-6) == steady(5));
}

TEST_CASE("the slices of a rotor make its whole disc") {
    check_property([] {
        std::vector heights{any_between(35, 125), any_between(35, 125), any_between(35, 125)};
        std::ranges::sort(heights);
        const auto shares = measure::disc_shares(heights, 80, 45);
        RC_ASSERT(std::abs(std::reduce(shares.begin(), shares.end()) - 1) < 1e-12);
        RC_ASSERT(std::ranges::min(shares) >= 0);
    });
}

TEST_CASE("a curve with a constant factor on its power differs by that factor in any wind") {
    check_property([] {
        const measure::BinnedCurve base{{8, 9, 12, 13}, Curve{{3.9, 4.6, 6.1, 6.4}, {50, 120, 350, 430}}};
        const double factor = any_between(0.5, 1.5);
        measure::BinnedCurve other = base;
        for (double& power : other.means.y) power *= factor;
        const measure::EnergyScale scale(
            {measure::WindDistribution::weibull(any_between(4, 12), any_between(1, 4))}, 0.5, 25);
        RC_ASSERT(scale.common_bins(base, other) == std::vector<std::size_t>({8, 9, 12}));
        const measure::Difference found = scale.differences(base, other).at(0);
        RC_ASSERT(std::abs(found.share - (factor - 1)) < 1e-12);
        RC_ASSERT(std::abs(found.extrapolated - (factor - 1)) < 1e-12);
    });
}

TEST_CASE("any names of turbines get safe folders of their own") {
    check_property([] {
        const auto name = rc::gen::nonEmpty(
            rc::gen::container<std::string>(rc::gen::elementOf(std::string("aA./\\%~2 \n\xc3\xa4\xff"))));
        const auto names = *rc::gen::unique<std::vector<std::string>>(name);
        std::set<std::string> distinct;
        for (const std::string& folder : measure::folder_names(names)) {
            RC_ASSERT(!folder.empty() && folder.size() < 200 && is_utf8(folder));
            RC_ASSERT(folder.find_first_of("/\\\n") == std::string::npos);
            RC_ASSERT(folder.front() != '.' && folder.back() != '.' && folder.back() != ' ');
            distinct.insert(lowercase(folder));
        }
        RC_ASSERT(distinct.size() == names.size());
    });
}

}  // namespace spinwind::test
