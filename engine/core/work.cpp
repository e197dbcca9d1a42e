#include "engine/core/work.hpp"

#include "engine/core/machine.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind {

void run_stoppable(const Monitor& monitor, std::size_t threads, const std::function<void()>& work) {
    int count = threads > 0 ? static_cast<int>(threads) : mann::threads_in_use();
    if (count == 0) count = usable_threads().threads;
    const mann::StopCheck stop_check = [&monitor] {
        if (monitor.stop_requested())
            throw Stopped(
                "Stopped on request. Unfinished files are removed, and earlier files are unchanged.");
    };
    mann::run_on_threads(count, stop_check, work);
}

void run_unstoppable(const std::function<void()>& work) {
    mann::run_on_threads(1, {}, work);
}

void add_warnings(const std::vector<std::string>& warnings, Dataset& dataset) {
    if (warnings.empty()) return;
    auto all = dataset.optional_texts("warning");
    all.insert(all.end(), warnings.begin(), warnings.end());
    std::erase_if(dataset.variables, [](const Variable& variable) { return variable.name == "warning"; });
    dataset.add_axis("warning", "", "warning of the run", std::move(all));
}

Dataset compute(Monitor& monitor, std::size_t threads, const std::function<Dataset(Monitor&)>& work) {
    WarningKeeper keeper(monitor);
    Dataset dataset;
    run_stoppable(monitor, threads, [&] {
        mann::check_stop();
        dataset = work(keeper);
    });
    keeper.add_to(dataset);
    return dataset;
}

}  // namespace spinwind
