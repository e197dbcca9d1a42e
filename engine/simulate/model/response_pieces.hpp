#pragma once

#include <array>
#include <cstddef>
#include <optional>

#include "engine/spinner/sensor.hpp"

namespace spinwind::kernel {

/// How finely the pieces may lie. Each step up costs the kernel more operations.
struct PieceLayout {
    int comparisons;     ///< To find the piece within a cell. With none, the cells are the pieces.
    std::size_t pieces;  ///< At most. Two registers hold 32.
    std::size_t degree;

    bool operator==(const PieceLayout&) const = default;
};

inline constexpr std::array piece_layouts{PieceLayout{0, 32, 3}, PieceLayout{1, 32, 3}, PieceLayout{2, 32, 3},
                                          PieceLayout{2, 64, 2}};

/// The lateral response as polynomials that fit into the registers of AVX-512, so that it needs no gather.
/// They cover a window about the angle of the mean wind. Their variable is the `place`, which is tan α in
/// units of the window's 32 even cells. Each row of a measured table ends a piece, so its corners stay sharp.
struct ResponsePieces {
    static constexpr std::size_t cells = 32;
    static constexpr std::size_t most_pieces = 64;
    static constexpr double tolerance = 5e-7;  ///< Of the gain, with the rounding of single precision.

    std::size_t layout;  ///< In `piece_layouts`.
    float cells_per_tangent;
    float first_cell;  ///< The whole number at its centre.

    /// For each cell, the end of a piece to compare with first. Its lowest bits are the cell's first piece.
    std::array<float, cells> splits;
    std::array<float, most_pieces> ends;
    std::array<std::array<float, most_pieces>, 4> coefficients;  ///< From the constant term up.
};

/// The pieces that promise the fastest kernel. Nothing, if they could only cover a window too narrow to help.
[[nodiscard]] std::optional<ResponsePieces> fit_pieces(const LateralResponse& response, double mean_angle);

}  // namespace spinwind::kernel
