#include "engine/core/machine.hpp"
#include "engine/core/statistics.hpp"
#include "tests/property.hpp"

namespace spinwind::test {

TEST_CASE("merged moments equal those of the two-pass formula") {
    check_property([] {
        std::vector<double> values(static_cast<std::size_t>(any_between(2, 40)));
        for (double& value : values) value = 1e6 + any_between(-1, 1);
        const auto count = static_cast<double>(values.size());
        const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
        std::array<Moments, 2> parts{};
        double squares = 0;
        for (const double value : values) {
            parts[*rc::gen::inRange(0, 2)].add(value);
            squares += square(value - mean);
        }
        parts[0].merge(parts[1]);
        RC_ASSERT(std::abs(parts[0].mean - mean) < 1e-8);
        RC_ASSERT(std::abs(parts[0].standard_error() - std::sqrt(squares / (count - 1) / count)) < 1e-8);
    });
}

TEST_CASE("the tightest cgroup limit on the way to the root counts") {
    const ScratchFolder root;
    SECTION("version 2") {
        root.write("proc/self/cgroup", "0::/job/step\n");
        root.write("sys/fs/cgroup/job/cpu.max", "150000 100000\n");
        root.write("sys/fs/cgroup/job/step/cpu.max", "max 100000\n");
        root.write("sys/fs/cgroup/job/memory.max", "2000\n");
        root.write("sys/fs/cgroup/job/step/memory.max", "1000\n");
    }
    SECTION("version 1") {
        root.write("proc/self/cgroup", "4:memory:/job\n3:cpu,cpuacct:/job\n");
        root.write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "-1\n");
        root.write("sys/fs/cgroup/cpu,cpuacct/job/cpu.cfs_quota_us", "75000\n");
        root.write("sys/fs/cgroup/cpu,cpuacct/job/cpu.cfs_period_us", "50000\n");
        root.write("sys/fs/cgroup/memory/memory.limit_in_bytes", "1000\n");
    }
    const auto limits = cgroup_limits(root.path());
    CHECK(limits.cpus == 1.5);
    CHECK(limits.memory_bytes == 1000);
}

}  // namespace spinwind::test
