#include "mann/simd/threads.hpp"

#include <tbb/blocked_range.h>
#include <tbb/global_control.h>
#include <tbb/parallel_for.h>
#include <tbb/task.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include <algorithm>
#include <list>
#include <system_error>
#include <thread>

namespace spinwind::mann {
namespace {

class Team;

struct Membership {
    Team* team = nullptr;
    bool is_in_arena = false;
};
thread_local Membership membership;

class Joining {
public:
    explicit Joining(Membership joined) : before_(std::exchange(membership, joined)) {}
    Joining(const Joining&) = delete;
    Joining& operator=(const Joining&) = delete;
    ~Joining() { membership = before_; }

private:
    Membership before_;
};

/// All places of its arena are reserved for our threads, so oneTBB starts no worker. The threads start with
/// the first parallel loop.
class Team {
public:
    Team(int threads, const StopCheck& check, std::int64_t chosen)
        : size(threads), stop_check(check), instruction_set(chosen), arena_(threads, threads) {}
    Team(const Team&) = delete;
    Team& operator=(const Team&) = delete;

    ~Team() {
        for (auto& helper : helpers_) helper.pending = {};
        for (auto& helper : helpers_) {
            if (helper.thread.joinable()) helper.thread.join();
        }
    }

    void execute(const std::function<void()>& work) {
        if (!arena_.is_active()) start();
        arena_.execute([&] {
            const Joining joining({this, true});
            work();
        });
    }

    const int size;
    const StopCheck& stop_check;
    const std::int64_t instruction_set;

private:
    /// A thread that waits in an arena runs the arena's tasks. It waits until `pending` is given up.
    struct Helper {
        tbb::task_group group;
        tbb::task_handle pending = group.defer([] {});
        std::thread thread;
    };

    void start() {
        arena_.initialize();
        try {
            for (int started = 1; started < size; ++started) {
                Helper& helper = helpers_.emplace_back();
                helper.thread = std::thread([this, &helper] { execute([&helper] { helper.group.wait(); }); });
            }
        } catch (const std::system_error&) {
            return;  // the system allows no more threads, and fewer give the same result
        }
    }

    tbb::task_arena arena_;
    std::list<Helper> helpers_;
};

void run_in_team(int threads, const StopCheck& stop_check, std::int64_t instruction_set,
                 const std::function<void()>& work) {
    Team team(threads, stop_check, instruction_set);
    const Joining joining({&team, false});
    work();
}

}  // namespace

void run_on_threads(int threads, const StopCheck& stop_check, const std::function<void()>& work) {
    run_in_team(threads, stop_check, instruction_set_in_use(), work);
}

void run_on_instruction_set(std::int64_t instruction_set, const std::function<void()>& work) {
    run_in_team(std::max(threads_in_use(), 1), present_stop_check(), instruction_set, work);
}

std::int64_t instruction_set_in_use() {
    return membership.team != nullptr ? membership.team->instruction_set : 0;
}

int threads_in_use() {
    return membership.team != nullptr ? membership.team->size : 0;
}

void check_stop() {
    if (membership.team != nullptr && membership.team->stop_check) membership.team->stop_check();
}

StopCheck present_stop_check() {
    return membership.team != nullptr ? membership.team->stop_check : StopCheck();
}

void with_threads(const std::function<void()>& work) {
    if (membership.team != nullptr) return membership.is_in_arena ? work() : membership.team->execute(work);
    if (tbb::task::current_context() != nullptr) return work();  // within a host's own parallel loop
    const auto allowed = tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism);
    run_on_threads(std::min(tbb::this_task_arena::max_concurrency(), static_cast<int>(allowed)), {},
                   [&work] { with_threads(work); });
}

void parallel_for(std::size_t count, const std::function<void(std::size_t)>& body) {
    parallel_ranges(count, 1, [&body](std::size_t first, std::size_t end) {
        for (std::size_t index = first; index < end; ++index) {
            check_stop();
            body(index);
        }
    });
}

void parallel_ranges(std::size_t count, std::size_t grain,
                     const std::function<void(std::size_t, std::size_t)>& body) {
    const auto run = [&body, grain](std::size_t first, std::size_t end) {
        const std::size_t between_checks = 16 * grain;
        for (; first < end; first += between_checks) {
            check_stop();
            body(first, std::min(first + between_checks, end));
        }
    };
    if (count <= grain || threads_in_use() == 1) return run(0, count);
    with_threads([&] {
        // Otherwise a failure in an outer loop cancels this one, which then returns half done.
        tbb::task_group_context own_context(tbb::task_group_context::isolated);
        tbb::parallel_for(
            tbb::blocked_range<std::size_t>(0, count, grain),
            [&run](const auto& range) { run(range.begin(), range.end()); }, own_context);
    });
}

}  // namespace spinwind::mann
