#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <utility>

namespace spinwind::mann {

/// All parallel loops go through here. oneTBB shares out their work, but among threads of our own that end
/// with the call. Its own workers would outlive the call, and a forked child would then wait for them for
/// ever.

/// Throws if the work is to stop. Any thread may call it.
using StopCheck = std::function<void()>;

/// Calls `work` on this thread. Its parallel loops use up to `threads` threads, and its calls of `check_stop`
/// go to `stop_check`, which may be empty.
void run_on_threads(int threads, const StopCheck& stop_check, const std::function<void()>& work);

/// Those of the innermost `run_on_threads`, or 0 outside of one.
[[nodiscard]] int threads_in_use();

/// Calls `work` with the threads of the `run_on_threads` around it, or else on this thread alone. Its vector
/// code runs on this instruction set, as Highway numbers it. Other work in the process is not affected. 0
/// stands for the best one of the CPU.
void run_on_instruction_set(std::int64_t instruction_set, const std::function<void()>& work);

/// That of the innermost `run_on_instruction_set`, or 0 outside of one.
[[nodiscard]] std::int64_t instruction_set_in_use();

/// Long loops call this often. The parallel loops below do so themselves.
void check_stop();

/// The present check, for a thread that is started by hand and ends before the work does.
[[nodiscard]] StopCheck present_stop_check();

/// For work that calls oneTBB itself. Outside of `run_on_threads` it gets as many threads as oneTBB allows.
/// Give oneTBB an isolated context, so that an outer loop cannot cancel the work without an exception.
void with_threads(const std::function<void()>& work);

void parallel_for(std::size_t count, const std::function<void(std::size_t index)>& body);

/// `body` gets ranges of at least about `grain` indices.
void parallel_ranges(std::size_t count, std::size_t grain,
                     const std::function<void(std::size_t first, std::size_t end)>& body);

/// Halves the range down to `grain`, and joins the halves' results. So the bits do not depend on the threads.
template <class Part, class Join>
[[nodiscard]] auto parallel_reduce(std::size_t first, std::size_t end, std::size_t grain, const Part& part,
                                   const Join& join) -> decltype(part(first, end)) {
    if (end - first <= grain) return part(first, end);
    const std::size_t middle = first + (end - first) / 2;
    decltype(part(first, end)) lower{};
    decltype(part(first, end)) upper{};
    parallel_for(2, [&](std::size_t half) {
        if (half == 0) lower = parallel_reduce(first, middle, grain, part, join);
        if (half == 1) upper = parallel_reduce(middle, end, grain, part, join);
    });
    return join(std::move(lower), upper);
}

}  // namespace spinwind::mann
