#include "engine/simulate/jobs/job_store.hpp"

#include <algorithm>
#include <utility>

#include "mann/simd/pages.hpp"

namespace spinwind {

void JobStore::take(JobIndex job, JobValues values) {
    if (!jobs_.contains(job)) jobs_.emplace(job, taken_.emplace_back(std::move(values)));
}

void JobStore::copy(JobIndex job, std::span<const double> values) {
    if (slabs_.empty() || slabs_.back().capacity() - slabs_.back().size() < values.size()) {
        constexpr std::size_t smallest = std::size_t{1} << 15;
        constexpr std::size_t most_doublings = 9;  // to 128 MiB
        const std::size_t size = std::max(values.size(), smallest << std::min(slabs_.size(), most_doublings));
        slabs_.emplace_back().reserve(size);
        mann::prefer_huge_pages(slabs_.back().data(), size * sizeof(double));
    }
    JobValues& slab = slabs_.back();
    slab.insert(slab.end(), values.begin(), values.end());
    jobs_.emplace(job, std::span(slab).last(values.size()));
}

}  // namespace spinwind
