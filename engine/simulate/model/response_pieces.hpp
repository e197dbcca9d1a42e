#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "engine/spinner/sensor.hpp"

namespace spinwind::kernel {

/// How finely the pieces may lie.
struct PieceLayout {
    int comparisons;     ///< To find the piece within a cell. With none, the cells are the pieces.
    std::size_t pieces;  ///< At most. Two registers hold 32.
    std::size_t degree;

    /// The kernel's operations for a vector of samples of one sensor, beyond those that all layouts need.
    [[nodiscard]] constexpr double cost() const {
        const double lookup = pieces > 32 ? 2.5 : 1;
        const double search = comparisons > 1 ? 5 + lookup : 3 * comparisons;
        return search + static_cast<double>(degree) * (lookup + 1) + lookup;
    }
};

/// By rising cost.
inline constexpr std::array piece_layouts{PieceLayout{0, 32, 2}, PieceLayout{0, 32, 3},
                                          PieceLayout{1, 32, 2}, PieceLayout{1, 32, 3},
                                          PieceLayout{2, 32, 3}, PieceLayout{2, 64, 2}};

/// The lateral response as polynomials that fit into the registers of AVX-512, so that it needs no gather.
/// They cover a window about the angle of the mean wind. Their variable is the `place`, which is tan α in
/// units of the window's 32 even cells. Each row of a measured table ends a piece, so its corners stay sharp.
struct ResponsePieces {
    static constexpr std::size_t cells = 32;
    static constexpr std::size_t most_pieces = 64;
    static constexpr double tolerance = 5e-7;  ///< Of the gain, with the rounding of single precision.

    std::size_t layout;  ///< In `piece_layouts`.
    double half_width;   ///< Of the window, as an angle.
    float cells_per_tangent;
    float first_cell;  ///< The whole number at its centre.

    /// For each cell, the end of a piece to compare with first. Its lowest bits are the cell's first piece.
    std::array<float, cells> splits;
    std::array<float, most_pieces> ends;
    std::array<std::array<float, most_pieces>, 4> coefficients;  ///< From the constant term up.
};

/// The widest window of each layout, if it is wider than those of the cheaper layouts.
[[nodiscard]] std::vector<ResponsePieces> fit_pieces(const LateralResponse& response, double mean_angle);

/// How far the lateral angle leaves its mean in a period.
struct AngleSpread {
    double swing;      ///< The amplitude, as the rotor turns in the mean wind.
    double deviation;  ///< The standard deviation from turbulence.
};

/// The pieces that promise the fastest kernel, or null if too many samples would lie outside all windows.
[[nodiscard]] const ResponsePieces* choose_pieces(const std::vector<ResponsePieces>& windows,
                                                  const AngleSpread& spread);

}  // namespace spinwind::kernel
