#include "engine/run/cluster/dealer.hpp"

#include <algorithm>
#include <queue>

#include "engine/core/gather.hpp"
#include "engine/io/yaml/yaml_tree.hpp"
#include "tests/support.hpp"

namespace spinwind::test {
namespace {

Sweep reference_with_trials(const std::string& trials) {
    const Settings settings =
        read_settings(source_folder / "scenarios/reference.yaml", {"monte_carlo.trials=" + trials});
    Monitor silent;
    return load_sweep(settings, silent);
}

}  // namespace

TEST_CASE("a short run reaches all ranks") {
    const Sweep sweep = reference_with_trials("20000");
    const SweepPlan plan(sweep);
    const std::vector<std::size_t> threads{0, 8, 8, 8, 8};
    const auto batches = Dealer(plan, threads).deal(indices<JobIndex>(8));
    REQUIRE(batches.size() == 4);
    for (const auto& [rank, jobs] : batches) CHECK(jobs.size() == 2);
}

TEST_CASE("a thousand ranks get each job once, in batches, and finish together") {
    const Sweep sweep = reference_with_trials("100000000");
    const SweepPlan plan(sweep);
    std::vector<std::size_t> threads(1001, 1);
    threads[0] = 0;
    Dealer dealer(plan, threads);
    const auto all = indices<JobIndex>(plan.job_count());
    std::span<const JobIndex> waiting = all;
    // Each rank ends a job in each step of time, and reports when half of its jobs are done.
    std::vector<std::queue<JobIndex>> queues(threads.size());
    std::vector<std::vector<JobIndex>> unsent(threads.size());
    std::vector<JobIndex> reported;
    std::size_t messages = 0;
    std::size_t steps = 0;
    for (; reported.size() < all.size(); ++steps) {
        for (const auto& [rank, jobs] : dealer.deal(waiting)) {
            for (const JobIndex job : jobs) queues[rank].push(job);
            waiting = waiting.subspan(jobs.size());
        }
        for (int rank = 1; rank < std::ssize(threads); ++rank) {
            if (queues[rank].empty()) continue;
            unsent[rank].push_back(queues[rank].front());
            queues[rank].pop();
            if (unsent[rank].size() < queues[rank].size()) continue;
            ++messages;
            for (const JobIndex job : std::exchange(unsent[rank], {}))
                dealer.finished(rank, reported.emplace_back(job));
        }
    }
    std::ranges::sort(reported);
    CHECK(reported == all);
    CHECK(messages < all.size() / 7);
    CHECK(steps <= all.size() / 1000 + 3);
}

}  // namespace spinwind::test
