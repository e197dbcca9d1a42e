#include <fmt/format.h>

#include <array>
#include <cmath>
#include <stdexcept>

#include "engine/core/angle.hpp"
#include "engine/validate/line_spectra.hpp"
#include "engine/validate/reference_tables.hpp"

namespace spinwind::validate {
namespace {

using mann::Stresses;

constexpr double length_scale = 33.6;
constexpr double alpha_epsilon = 0.1;
constexpr double quadrature_limit = 2e-4;
constexpr double sampling_limit = 0.025;
constexpr const char* spectrum_unit = "m³/s²";

mann::Model model_with(double gamma) {
    return {length_scale, gamma, alpha_epsilon};
}

/// What turns the spectra for L = 1 and αε^(2/3) = 1 into those of the model.
double spectrum_scale() {
    return alpha_epsilon * std::pow(length_scale, 5.0 / 3);
}

void add_weighted(const Stresses& term, double weight, Stresses& sum) {
    sum.uu += weight * term.uu;
    sum.vv += weight * term.vv;
    sum.ww += weight * term.ww;
    sum.uw += weight * term.uw;
}

/// Two-sided, at k = k1·L.
Stresses von_karman(double k) {
    const double along = spectrum_scale() * 9 / 55 * std::pow(1 + k * k, -5.0 / 6);
    const double across = spectrum_scale() * 3 / 110 * (3 + 8 * k * k) * std::pow(1 + k * k, -11.0 / 6);
    return {along, across, across, 0};
}

Stresses stored_spectra(double gamma, double k) {
    const auto column = [](const char* header) { return reference_column("mann-spectra.csv", header); };
    const Numbers gammas = column("gamma");
    const Numbers wavenumbers = column("k1_L");
    for (std::size_t row = 0; row < gammas.size(); ++row) {
        if (gammas[row] != gamma || wavenumbers[row] != k) continue;
        const auto stored = [&](const char* header) { return spectrum_scale() * column(header)[row]; };
        return {stored("f11"), stored("f22"), stored("f33"), stored("f13")};
    }
    throw std::out_of_range("the stored spectra lack a wavenumber.");
}

void add_spectra(const std::string& where, const Stresses& results, const Stresses& expected, double limit,
                 ComparedValues& compared) {
    compared.add("F_uu " + where, results.uu, expected.uu, relative(limit, spectrum_unit));
    compared.add("F_vv " + where, results.vv, expected.vv, relative(limit, spectrum_unit));
    compared.add("F_ww " + where, results.ww, expected.ww, relative(limit, spectrum_unit));
}

constexpr std::array stored_wavenumbers{0.01, 0.03, 0.1, 0.3, 1.0, 3.0, 10.0, 30.0, 100.0};

ComparedValues isotropic_spectra(Context& /*context*/) {
    ComparedValues compared;
    for (const double k : stored_wavenumbers)
        add_spectra(fmt::format("at k1·L = {:g}", k), mann::spectra(model_with(0), k / length_scale),
                    von_karman(k), quadrature_limit, compared);
    return compared;
}

ComparedValues sheared_spectra(Context& /*context*/) {
    ComparedValues compared;
    for (const double gamma : {2.0, 3.9}) {
        for (const double k : stored_wavenumbers) {
            const Stresses results = mann::spectra(model_with(gamma), k / length_scale);
            const Stresses expected = stored_spectra(gamma, k);
            const std::string where = fmt::format("at Γ = {:g}, k1·L = {:g}", gamma, k);
            add_spectra(where, results, expected, quadrature_limit, compared);
            compared.add("F_uw " + where, results.uw, expected.uw, relative(quadrature_limit, spectrum_unit));
        }
    }
    return compared;
}

std::vector<Stresses> spectra_of_boxes(double gamma, const mann::Grid& grid, int boxes) {
    mann::Generator generator(model_with(gamma), grid);
    std::vector<Stresses> means(grid.points[0] / 2);
    for (int seed = 1; seed <= boxes; ++seed) {
        const auto spectra = line_spectra(generator.generate(seed));
        for (std::size_t mode = 0; mode < means.size(); ++mode)
            add_weighted(spectra.at(mode), 1.0 / boxes, means[mode]);
    }
    return means;
}

ComparedValues isotropic_boxes(Context& /*context*/) {
    constexpr std::size_t points = 4096;
    constexpr std::size_t modes_per_unit = 128;  // of k1·L
    constexpr double spacing = 2 * pi * length_scale * modes_per_unit / points;
    const auto spectra = spectra_of_boxes(0, {{points, 8, 8}, {spacing, length_scale, length_scale}}, 3);
    ComparedValues compared;
    for (const std::size_t low : {1, 2, 4, 8}) {
        const std::size_t first = low * modes_per_unit;
        Stresses results;
        Stresses expected;
        for (std::size_t mode = first; mode < 2 * first; ++mode) {
            add_weighted(spectra.at(mode), 1 / static_cast<double>(first), results);
            add_weighted(von_karman(static_cast<double>(mode) / modes_per_unit),
                         1 / static_cast<double>(first), expected);
        }
        add_spectra(fmt::format("from k1·L = {} to {}", low, 2 * low), results, expected, sampling_limit,
                    compared);
    }
    return compared;
}

ComparedValues sheared_boxes(Context& /*context*/) {
    constexpr double gamma = 3.9;
    constexpr std::size_t points = 32;
    constexpr double spacing = 2 * pi * length_scale / points;  // so that a mode's number is its k1·L
    const auto spectra =
        spectra_of_boxes(gamma, {{points, 64, 64}, {spacing, length_scale, length_scale}}, 8);
    ComparedValues compared;
    for (const std::size_t mode : {1, 3, 10})
        add_spectra(fmt::format("at k1·L = {}", mode), spectra.at(mode),
                    stored_spectra(gamma, static_cast<double>(mode)), sampling_limit, compared);
    compared.add("F_uw at k1·L = 1", spectra.at(1).uw, stored_spectra(gamma, 1).uw,
                 relative(sampling_limit, spectrum_unit));
    return compared;
}

}  // namespace

std::vector<Check> mann_checks() {
    constexpr const char* closed_form =
        "Closed form of von Kármán, with k = k1·L: F_uu = 9/55·(1 + k²)^(−5/6) and "
        "F_vv = F_ww = 3/110·(3 + 8k²)·(1 + k²)^(−11/6), times αε^(2/3)·L^(5/3)";
    constexpr const char* stored = "Separate NumPy implementation (mann-spectra.csv)";
    constexpr const char* of_quadrature = "It allows for the error of the numerical integration.";
    constexpr const char* of_sampling =
        "Boxes are random, and it is three standard errors of the noisiest value. The seeds are fixed.";
    return {{"Mann spectra", "Isotropic spectra",
             "The spectral tensor is integrated for Γ = 0. The spectra of u, v and w are compared at nine "
             "wavenumbers, from k1·L = 0.01 to 100.",
             closed_form, of_quadrature, isotropic_spectra},
            {"Mann spectra", "Spectra with shear",
             "The spectra of u, v and w and the cross-spectrum of u and w are compared for Γ = 2 and 3.9, at "
             "the same nine wavenumbers.",
             stored, of_quadrature, sheared_spectra},
            {"Mann spectra", "Spectra of isotropic boxes",
             "Three boxes of 4096×8×8 points are generated for Γ = 0. The spectra of their lines along x are "
             "compared in four octaves, from k1·L = 1 to 16.",
             closed_form, of_sampling, isotropic_boxes},
            {"Mann spectra", "Spectra of boxes with shear",
             "Eight boxes of 32×64×64 points are generated for Γ = 3.9. Their spectra are compared at "
             "k1·L = 1, 3 and 10, and their cross-spectrum of u and w at k1·L = 1.",
             stored, of_sampling, sheared_boxes}};
}

}  // namespace spinwind::validate
