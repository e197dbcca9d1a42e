#include "engine/uncertainty/surface/sampler.hpp"

#include <algorithm>
#include <bit>
#include <boost/random/sobol.hpp>
#include <utility>

#include "engine/core/gather.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind {

/// The coordinates of a block of points.
class SurfaceSampler::PointBlocks {
public:
    /// Only these rising `coordinates` are made.
    PointBlocks(const UnitPoints& points, std::vector<std::size_t> coordinates, const draws::Kernel& kernel)
        : points_(points), coordinates_(std::move(coordinates)), kernel_(kernel) {
        if (points.kind != PointKind::sobol) return;
        boost::random::sobol sequence(rows());
        for (std::size_t number = 1; number < std::max(points.batch, draws::block); number *= 2) {
            sequence.seed(number - 1);  // Boost leaves out the first point, the origin
            auto& words = sobol_at_powers_.emplace_back(rows());
            for (auto& word : words) word = static_cast<std::uint32_t>(sequence() >> 32);
        }
        sobol_block_.resize(rows());
        for (const std::size_t coordinate : coordinates_) {
            for (std::size_t i = 0; i < draws::block; ++i)
                sobol_block_[coordinate][i] = sobol_word(i, coordinate);
        }
    }

    [[nodiscard]] std::size_t rows() const { return (coordinates_.back() / 4 + 1) * 4; }

    void fill(std::size_t section_start, std::size_t first, std::span<draws::Words> words) const {
        std::array<std::uint64_t, 4> shifts{};
        std::size_t part = SIZE_MAX;
        for (const std::size_t coordinate : coordinates_) {
            const bool is_new_part = std::exchange(part, coordinate / 4) != coordinate / 4;
            if (points_.kind == PointKind::random) {
                if (is_new_part) kernel_.random_words(points_.stream, first, part, &words[4 * part]);
                continue;
            }
            if (is_new_part) shifts = points_.stream.words(section_start, part);
            const std::uint32_t common = static_cast<std::uint32_t>(shifts[coordinate % 4] >> 32) ^
                                         sobol_word(first - section_start, coordinate);
            std::ranges::transform(sobol_block_[coordinate], words[coordinate].begin(),
                                   [common](std::uint32_t word) { return word ^ common; });
        }
    }

private:
    /// A Sobol point is the exclusive or of the points at the powers of two that make up its number.
    [[nodiscard]] std::uint32_t sobol_word(std::size_t number, std::size_t coordinate) const {
        std::uint32_t word = 0;
        for (; number != 0; number &= number - 1)
            word ^= sobol_at_powers_[std::countr_zero(number)][coordinate];
        return word;
    }

    UnitPoints points_;
    std::vector<std::size_t> coordinates_;
    draws::Kernel kernel_;
    std::vector<std::vector<std::uint32_t>> sobol_at_powers_;
    std::vector<draws::Words> sobol_block_;
};

std::vector<SurfaceSampler::Stretch> SurfaceSampler::stretches_of(std::size_t batch_size, std::size_t batch) {
    constexpr std::size_t longest = 64 * draws::block;  // so that a run is sorted while it is in the cache
    const std::size_t batch_start = batch * batch_size;
    std::vector<Stretch> stretches;
    for (std::size_t section = 0; section < section_count; ++section) {
        const std::size_t start = batch_start + section_start(section, batch_size);
        const std::size_t end = batch_start + section_start(section + 1, batch_size);
        for (std::size_t first = start; first < end; first += longest)
            stretches.push_back({start, first, std::min(longest, end - first)});
    }
    return stretches;
}

void SurfaceSampler::draw_stretch(const PointBlocks& blocks, const Stretch& stretch,
                                  std::span<double> values) const {
    std::vector<draws::Words> words(blocks.rows());
    const auto by_coordinate = gather(words, [](const draws::Words& row) { return &row; });
    std::vector<draws::Row<float>> scratch(recipe_.variables);
    draws::Row<double> drawn{};
    for (std::size_t done = 0; done < stretch.count; done += draws::block) {
        blocks.fill(stretch.section_start, stretch.first + done, words);
        kernel_.evaluate(recipe_, by_coordinate, scratch, drawn);
        std::copy_n(drawn.begin(), std::min(draws::block, stretch.count - done), &values[done]);
    }
}

std::vector<SortedRun> SurfaceSampler::draw_sorted(const UnitPoints& points, std::size_t batch,
                                                   std::span<double> values) const {
    const PointBlocks blocks(points, recipe_.coordinates(), kernel_);
    const auto stretches = stretches_of(points.batch, batch);
    std::vector<SortedRun> runs(stretches.size());
    mann::parallel_for(runs.size(), [&](std::size_t run) {
        const Stretch& stretch = stretches[run];
        const auto own = values.subspan(stretch.first - batch * points.batch, stretch.count);
        draw_stretch(blocks, stretch, own);
        runs[run] = sort_run(own);
    });
    return runs;
}

std::vector<double> SurfaceSampler::sensitivity_rows(
    const UnitPoints& points, const std::vector<std::vector<std::size_t>>& groups) const {
    const auto coordinates = recipe_.coordinates();
    std::vector<std::size_t> of_both;
    for (const std::size_t coordinate : coordinates)
        of_both.insert(of_both.end(), {2 * coordinate, 2 * coordinate + 1});
    const PointBlocks blocks(points, of_both, kernel_);
    std::vector<std::vector<std::size_t>> from_b{{}, coordinates};  // for each column
    from_b.insert(from_b.end(), groups.begin(), groups.end());

    std::vector<double> rows(points.batch * from_b.size());
    const auto stretches = stretches_of(points.batch, 0);
    mann::parallel_for(stretches.size(), [&](std::size_t index) {
        const auto [start, first, count] = stretches[index];
        std::vector<draws::Words> words(blocks.rows());
        std::vector<const draws::Words*> mixed(coordinates.back() + 1);
        std::vector<draws::Row<float>> scratch(recipe_.variables);
        draws::Row<double> drawn{};
        for (std::size_t row = first; row < first + count; row += draws::block) {
            blocks.fill(start, row, words);
            for (std::size_t column = 0; column < from_b.size(); ++column) {
                for (const std::size_t coordinate : coordinates)
                    mixed[coordinate] =
                        &words[2 * coordinate + std::ranges::count(from_b[column], coordinate)];
                kernel_.evaluate(recipe_, mixed, scratch, drawn);
                for (std::size_t i = 0; i < std::min(draws::block, first + count - row); ++i)
                    rows[(row + i) * from_b.size() + column] = drawn[i];
            }
        }
    });
    return rows;
}

}  // namespace spinwind
