#include <tbb/task_group.h>

#include <atomic>
#include <latch>
#include <thread>

#include "engine/core/work.hpp"
#include "mann/simd/threads.hpp"
#include "tests/support.hpp"

namespace spinwind::test {
namespace {

struct Impatient : Monitor {
    mutable std::atomic<int> questions_left = 100;

    [[nodiscard]] bool stop_requested() const override { return --questions_left < 0; }
};

}  // namespace

TEST_CASE("every warning reaches both the monitor and the dataset of its own work") {
    Listener listener;
    for (const std::string text : {"first", "second"}) {
        const Dataset dataset = compute(listener, 1, [&text](Monitor& monitor) {
            monitor.warning(text);
            return Dataset{};
        });
        CHECK(dataset.texts("warning") == std::vector{text});
    }
    CHECK(listener.warnings == std::vector<std::string>{"first", "second"});
}

TEST_CASE("a request to stop ends a parallel loop, and the next work runs") {
    std::atomic<std::size_t> steps = 0;
    const auto loop = [&steps] { mann::parallel_for(100'000, [&steps](std::size_t /*index*/) { ++steps; }); };
    CHECK_THROWS_AS(run_stoppable(Impatient(), 3, loop), Stopped);
    CHECK(steps <= 100);
    steps = 0;
    run_stoppable(Monitor(), 3, loop);
    CHECK(steps == 100'000);
}

TEST_CASE("a parallel loop uses all of its threads") {
    std::latch all_there(3);
    std::atomic<int> arrived = 0;
    run_stoppable(Monitor(), 3, [&] {
        mann::parallel_for(3, [&](std::size_t /*index*/) {
            all_there.arrive_and_wait();  // with fewer threads this never returns
            ++arrived;
        });
    });
    CHECK(arrived == 3);
}

TEST_CASE("an inner loop does not return half done when another part of the outer loop fails") {
    constexpr std::size_t count = 1000;
    std::latch both_there(2);
    std::atomic<std::size_t> steps = 0;
    const auto part = [&](std::size_t index) {
        both_there.arrive_and_wait();
        if (index == 0) throw std::runtime_error("The first part fails.");
        while (!tbb::is_current_task_group_canceling()) std::this_thread::yield();
        mann::parallel_for(count, [&steps](std::size_t /*step*/) { ++steps; });
    };
    CHECK_THROWS_WITH(run_stoppable(Monitor(), 2, [&] { mann::parallel_for(2, part); }),
                      "The first part fails.");
    CHECK(steps == count);
}

TEST_CASE("a variable that is absent is an error, unless it is asked for as optional") {
    Dataset dataset;
    dataset.add_axis("row", "1", "row", std::vector{1.0, 2.0});
    dataset.add_axis("column", "1", "column", std::vector{1.0, 2.0, 3.0});
    dataset.add({"value", {"row", "column"}, "1", "value", std::vector{1.0, 2.0, 3.0, 4.0, 5.0, 6.0}});
    CHECK(dataset.slice("value", 1) == std::vector{4.0, 5.0, 6.0});
    CHECK_THROWS_AS(dataset.slice("value", 2), std::out_of_range);
    CHECK_THROWS_AS(dataset.numbers("other"), std::out_of_range);
    CHECK_THROWS_AS(dataset.texts("value"), std::out_of_range);
    CHECK(dataset.optional_numbers("other").empty());
    CHECK_THROWS_AS(dataset.add_number("value", "1", "again", 0), std::logic_error);
}

}  // namespace spinwind::test
