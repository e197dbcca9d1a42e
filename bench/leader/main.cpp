// What rank 0 spends on the messages of a large Monte Carlo run. Start it as
//     mpirun -n 2 --bind-to none spinwind-leader-bench FOLDER TRIALS JOBS_IN_A_MESSAGE THREADS
// Rank 0 is the real leader. Rank 1 stands in for a thousand cores: it answers at once, with copies of real
// jobs.
#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <ctime>
#include <deque>
#include <filesystem>
#include <map>
#include <thread>

#include "engine/core/stopwatch.hpp"
#include "engine/run/cluster/protocol.hpp"
#include "engine/run/cluster/worker.hpp"
#include "engine/run/simulation_run.hpp"
#include "mann/simd/pages.hpp"

namespace spinwind::bench {
namespace {

constexpr int cores = 1000;

double seconds_of(clockid_t clock) {
    timespec time{};
    clock_gettime(clock, &time);
    return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

/// Rank 0 reports progress on the thread that handles the messages.
class LeaderClock final : public Monitor {
public:
    struct Reading {
        double wall = seconds_of(CLOCK_MONOTONIC);
        double thread = seconds_of(CLOCK_THREAD_CPUTIME_ID);
    };

    void progress(double done, double total) override {
        if (done == 0) jobs_start = {};
        if (done == total) jobs_end = {};
    }
    void note(const std::string& text) override { fmt::print("{}\n", text); }

    Reading jobs_start, jobs_end;
};

class StandIn {
public:
    explicit StandIn(const RunSetup& setup) : setup_(&setup) {}

    [[nodiscard]] const JobValues& values_of(JobIndex job) {
        const Plan& plan = setup_->plan.of(0);
        const auto [kind, speed, index] = plan.position_of(job);
        if (&kind != plan.trials()) {
            if (const auto known = known_.find({&kind, kind.values(index)}); known != known_.end())
                return known->second;
            return known_[{&kind, kind.values(index)}] = run(kind, speed, index);
        }
        if (trials_.empty()) {
            trials_ = run(kind, speed, index);
            kind.reduce_early(index, plan.scenario().wind_speeds[speed], {0.3}, trials_);
        }
        // Equal values would sort faster than real ones.
        const double shift = 1e-3 * std::sin(static_cast<double>(job));
        values_ = trials_;
        for (std::size_t i = 0; i <= kind.values(index); ++i) values_[i] += shift;
        return values_;
    }

private:
    [[nodiscard]] JobValues run(const JobKind& kind, std::size_t speed, std::size_t index) const {
        const Study& study = setup_->sweep.variants.front().study;
        const SpeedContext context(study, study.scenario.wind_speeds[speed], setup_->target);
        return kind.run(index, context, {}).value_or(JobValues());
    }

    const RunSetup* setup_;
    std::map<std::pair<const JobKind*, std::size_t>, JobValues> known_;  ///< By kind and size.
    JobValues trials_, values_;
};

void stand_in(Ranks& ranks, const RunOptions& options, std::size_t jobs_in_message) {
    Monitor silent;
    WarningKeeper keeper(silent);
    RunSetup setup(options, ranks.layout(), keeper);
    setup.threads.threads = cores;
    report_ready(ranks, setup);
    StandIn jobs(setup);
    std::deque<JobIndex> waiting;
    std::size_t messages = 0;
    std::size_t answered = 0;
    while (true) {
        for (const auto& [rank, tag, bytes] : ranks.receive()) {
            if (tag == protocol::stop) {
                fmt::print("{} messages with {} jobs\n", messages, answered);
                return ranks.send(0, protocol::farewell, {});
            }
            for (ByteReader reader(bytes); tag == protocol::jobs && reader.left() > 0;)
                waiting.push_back(reader.integer());
        }
        constexpr std::size_t most_under_way = 32;  // MPI slows down when one rank has thousands
        if (waiting.empty() || ranks.unsent() >= most_under_way) {
            std::this_thread::sleep_for(std::chrono::microseconds(50));
            continue;
        }
        ByteWriter writer;
        for (std::size_t i = 0; i < jobs_in_message && !waiting.empty(); ++i, ++answered, waiting.pop_front())
            put(writer,
                StoredJob{waiting.front(), setup.target.name, jobs.values_of(waiting.front()), cpu_vendor()});
        ranks.send(0, protocol::results, std::move(writer.bytes));
        ++messages;
    }
}

/// A virtual machine gives memory that it has not used lately back to its host, and is slow to get it again.
void touch_memory() {
    constexpr std::size_t bytes = std::size_t{3} << 30;
    const auto pages = mann::allocate_pages(bytes / sizeof(float));
    std::fill_n(pages.get(), bytes / sizeof(float), 1);
}

void lead(Ranks& ranks, const RunOptions& options) {
    LeaderClock clock;
    static_cast<void>(run_simulation(ranks, options, clock));
    const LeaderClock::Reading end;
    fmt::print("jobs: {:.3f} s, of which {:.3f} s on the leader's thread\n",
               clock.jobs_end.wall - clock.jobs_start.wall, clock.jobs_end.thread - clock.jobs_start.thread);
    const std::chrono::duration<double> since_results =
        std::chrono::file_clock::now() - std::filesystem::last_write_time(options.output + "/results.h5");
    fmt::print("reducing: {:.3f} s\nending: {:.3f} s\n",
               end.wall - clock.jobs_end.wall - since_results.count(), since_results.count());
}

}  // namespace
}  // namespace spinwind::bench

int main(int argc, char** argv) try {
    using namespace spinwind;
    const std::vector<std::string> words(argv, argv + argc);
    Ranks ranks(false);
    RunOptions options;
    options.scenario = SPINWIND_SOURCE_DIR "/scenarios/reference.yaml";
    options.output = words.at(1);
    options.overrides = {"monte_carlo.trials=" + words.at(2)};
    options.threads = std::stoul(words.at(4));
    if (ranks.layout().rank == 0) bench::touch_memory();
    ranks.layout().rank == 0 ? bench::lead(ranks, options)
                             : bench::stand_in(ranks, options, std::stoul(words.at(3)));
} catch (const std::exception& error) {
    fmt::print(stderr, "{}\n", error.what());
    return 1;
}
