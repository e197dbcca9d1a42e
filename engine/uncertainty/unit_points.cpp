#include "engine/uncertainty/unit_points.hpp"

#include <algorithm>
#include <boost/random/sobol.hpp>
#include <span>

#include "mann/simd/threads.hpp"

namespace spinwind {
namespace {

void fill_words(const RandomStream& stream, std::uint64_t item, std::span<std::uint64_t> words) {
    for (std::size_t first = 0; first < words.size(); first += 4)
        std::copy_n(stream.words(item, first / 4).begin(), std::min<std::size_t>(4, words.size() - first),
                    &words[first]);
}

}  // namespace

std::vector<double> UnitPoints::take(std::size_t first, std::size_t count, std::size_t dimensions) const {
    constexpr std::size_t between_checks = 1 << 16;
    std::vector<double> points;
    points.reserve(count * dimensions);
    std::vector<std::uint64_t> words(dimensions);
    const std::size_t end = first + count;
    if (kind == PointKind::random) {
        for (std::size_t point = first; point < end; ++point) {
            if (point % between_checks == 0) mann::check_stop();
            fill_words(stream, point, words);
            for (const auto word : words) points.push_back(unit_interval(word));
        }
        return points;
    }
    boost::random::sobol sequence(dimensions);
    for (std::size_t point = first; point < end;) {
        mann::check_stop();
        const std::size_t batch_start = point / batch * batch;
        const std::size_t section = section_of(point - batch_start, batch);
        const std::size_t start = batch_start + section_start(section, batch);
        fill_words(stream, start, words);
        sequence.seed(std::max(point, start + 1) - start -
                      1);  // Boost leaves out the first point, the origin
        for (; point < std::min(end, batch_start + section_start(section + 1, batch)); ++point) {
            for (const auto shift : words)
                points.push_back(unit_interval(shift ^ (point == start ? 0 : sequence())));
        }
    }
    return points;
}

}  // namespace spinwind
