#include "engine/simulate/model/response_pieces.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <optional>

#include "engine/core/polynomial.hpp"
#include "engine/core/statistics.hpp"

namespace spinwind::kernel {
namespace {

struct Piece {
    double end;
    std::array<float, 4> coefficients;
};

/// The angles at which the response is not smooth, rising.
std::vector<double> corners_of(const LateralResponse& response) {
    std::vector<double> corners;
    if (response.measured) {
        for (const double angle : response.measured->x) corners.push_back(-angle);
    } else if (std::fmod(response.power, 2) != 0 && response.factor != 0) {
        const auto zeros = static_cast<int>(std::abs(response.factor) / 2);  // of the sine, on each side
        for (int zero = -zeros; zero <= zeros; ++zero) corners.push_back(zero * pi / response.factor);
    }
    std::erase_if(corners, [](double angle) { return std::abs(angle) >= pi / 2; });
    std::ranges::sort(corners);
    return corners;
}

/// Cuts one window into pieces.
class PieceFitter {
public:
    PieceFitter(const LateralResponse& response, std::size_t layout, double mean_angle, double half_width)
        : response_(&response), layout_(layout), half_width_(half_width) {
        constexpr double steepest = radians(76);
        const double centre = std::clamp(mean_angle, -steepest / 2, steepest / 2);
        const double low = std::tan(std::max(centre - half_width, -steepest));
        const double high = std::tan(std::min(centre + half_width, steepest));
        scale_ = static_cast<float>(ResponsePieces::cells / (high - low));
        start_ = std::round(low * scale_ + 0.5) - 0.5;
    }

    [[nodiscard]] std::optional<ResponsePieces> fit() {
        double from = start_;
        for (const double end : first_ends()) {
            if (!cover(from, end)) return std::nullopt;
            from = end;
        }
        return packed();
    }

private:
    [[nodiscard]] const PieceLayout& layout() const { return piece_layouts[layout_]; }
    [[nodiscard]] double cell_start(std::size_t cell) const { return start_ + static_cast<double>(cell); }
    [[nodiscard]] double gain(double position) const { return response_->gain(std::atan(position / scale_)); }

    [[nodiscard]] std::vector<double> first_ends() const {
        const double end = cell_start(ResponsePieces::cells);
        std::vector<double> ends;
        for (const double corner : corners_of(*response_)) {
            if (const double position = std::tan(corner) * scale_; position > start_ && position < end)
                ends.push_back(position);
        }
        if (layout().comparisons == 0) {
            if (!ends.empty()) return {};
            for (std::size_t cell = 1; cell < ResponsePieces::cells; ++cell) ends.push_back(cell_start(cell));
        }
        ends.push_back(end);
        return ends;
    }

    [[nodiscard]] Piece interpolate(double from, double to) const {
        const auto whole = interpolating_polynomial([this](double position) { return gain(position); },
                                                    layout().degree, from, to);
        Piece piece{to, {}};
        for (std::size_t power = 0; power < whole.size(); ++power)
            piece.coefficients[power] = static_cast<float>(whole[power]);
        return piece;
    }

    [[nodiscard]] bool fits(const Piece& piece, double from) const {
        constexpr int checks = 6;
        for (int check = 0; check <= checks; ++check) {
            const auto position = static_cast<float>(std::lerp(from, piece.end, 1.0 * check / checks));
            const auto& [c0, c1, c2, c3] = piece.coefficients;
            const float value = std::fma(std::fma(std::fma(c3, position, c2), position, c1), position, c0);
            if (!(std::abs(value - gain(position)) <= ResponsePieces::tolerance)) return false;
        }
        return true;
    }

    /// Halves a stretch until its pieces fit. False if they are too many.
    bool cover(double from, double to) {
        constexpr double narrowest = 1e-3;
        if (pieces_.size() == layout().pieces || to - from < narrowest) return false;
        if (const Piece piece = interpolate(from, to); fits(piece, from)) {
            pieces_.push_back(piece);
            return true;
        }
        const double middle = (from + to) / 2;
        return layout().comparisons > 0 && cover(from, middle) && cover(middle, to);
    }

    /// Nothing, if a cell has more pieces than its comparisons can tell apart.
    [[nodiscard]] std::optional<ResponsePieces> packed() const {
        if (pieces_.empty()) return std::nullopt;
        ResponsePieces result{
            layout_, half_width_, static_cast<float>(scale_), static_cast<float>(start_ + 0.5), {}, {}, {}};
        constexpr float never = 1e30F;
        result.ends.fill(never);
        for (std::size_t i = 0; i < pieces_.size(); ++i) {
            if (i + 1 < pieces_.size()) result.ends[i] = static_cast<float>(pieces_[i].end);
            for (std::size_t power = 0; power < 4; ++power)
                result.coefficients[power][i] = pieces_[i].coefficients[power];
        }
        const std::size_t per_cell = std::size_t{1} << layout().comparisons;
        for (std::size_t cell = 0; cell < ResponsePieces::cells; ++cell) {
            const std::size_t first =
                std::ranges::upper_bound(pieces_, cell_start(cell), {}, &Piece::end) - pieces_.begin();
            const std::size_t last =
                std::ranges::lower_bound(pieces_, cell_start(cell + 1), {}, &Piece::end) - pieces_.begin();
            if (last - first >= per_cell) return std::nullopt;
            const float split = result.ends[std::min(first + per_cell / 4, ResponsePieces::most_pieces - 1)];
            constexpr std::uint32_t piece_bits = ResponsePieces::most_pieces - 1;
            result.splits[cell] = std::bit_cast<float>((std::bit_cast<std::uint32_t>(split) & ~piece_bits) |
                                                       static_cast<std::uint32_t>(first));
        }
        return result;
    }

    const LateralResponse* response_;
    std::size_t layout_;
    double half_width_, scale_, start_;
    std::vector<Piece> pieces_;
};

}  // namespace

std::vector<ResponsePieces> fit_pieces(const LateralResponse& response, double mean_angle) {
    constexpr double widest = radians(75);
    constexpr double wide_enough = radians(55);
    constexpr double resolution = radians(2);
    std::vector<ResponsePieces> windows;
    double fitting = radians(5);
    for (std::size_t layout = 0; layout < piece_layouts.size() && fitting < wide_enough; ++layout) {
        std::optional<ResponsePieces> best;
        for (double failing = widest; failing - fitting > resolution;) {
            const double half_width = (fitting + failing) / 2;
            const auto pieces = PieceFitter(response, layout, mean_angle, half_width).fit();
            (pieces ? fitting : failing) = half_width;
            if (pieces) best = pieces;
        }
        if (best) windows.push_back(*best);
    }
    return windows;
}

const ResponsePieces* choose_pieces(const std::vector<ResponsePieces>& windows, const AngleSpread& spread) {
    // In the unit of `PieceLayout::cost`, as measured: the way for any angle, in a whole block and in one
    // vector.
    constexpr double without_pieces = 35;
    constexpr double outside_window = 70;
    const ResponsePieces* best = nullptr;
    double lowest_cost = without_pieces;
    for (const ResponsePieces& pieces : windows) {
        const double margin = (pieces.half_width - spread.swing) / (spread.deviation + 1e-9);
        // The share of vectors with a sample outside: nearly 3·erfc(margin/√2), at a tenth of its cost.
        const double root = std::clamp((4.4 - margin) / 3.4, 0.0, 1.0);
        const double outside = square(root * root * root);
        const double cost = piece_layouts[pieces.layout].cost() + outside * outside_window;
        if (cost >= lowest_cost) continue;
        best = &pieces;
        lowest_cost = cost;
    }
    return best;
}

}  // namespace spinwind::kernel
