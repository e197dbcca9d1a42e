#include "engine/run/cluster/worker.hpp"

#include <algorithm>
#include <thread>

#include "engine/run/cluster/protocol.hpp"
#include "engine/simulate/jobs/thread_executor.hpp"

namespace spinwind {
namespace {

void report_ready(Ranks& ranks, const RunSetup& setup) {
    ByteWriter writer;
    writer.integer(setup.threads.threads);
    writer.text(setup.description());
    writer.integer(setup.header.shard.index);
    writer.integer(setup.header.shard.count);
    put(writer, setup.header.provenance);
    ranks.send(0, protocol::ready, std::move(writer.bytes));
}

void run_until_stopped(Ranks& ranks, Executor& executor, const Monitor& monitor) {
    for (bool has_told_of_signal = false;;) {
        ByteWriter writer;
        for (const auto& job : executor.collect(protocol::poll_interval)) put(writer, job);
        if (!writer.bytes.empty()) ranks.send(0, protocol::results, std::move(writer.bytes));
        if (monitor.stop_requested() && !std::exchange(has_told_of_signal, true))
            ranks.send(0, protocol::signalled, {});
        for (const auto& [rank, tag, bytes] : ranks.receive()) {
            if (tag == protocol::stop) return;
            for (ByteReader reader(bytes); reader.left() > 0;) executor.submit(reader.integer());
        }
    }
}

void report_failure(Ranks& ranks, protocol::Tag tag, const std::string& text) {
    ranks.send(0, tag, text);
    while (std::ranges::count(ranks.receive(), protocol::stop, &Message::tag) == 0)
        std::this_thread::sleep_for(protocol::poll_interval);
}

}  // namespace

void work_for_leader(Ranks& ranks, const RunOptions& options, const Monitor& monitor) {
    try {
        Monitor silent;
        WarningKeeper keeper(silent);
        const RunSetup setup(options, ranks.layout(), keeper);
        ThreadExecutor executor(setup.study, setup.plan, setup.target, setup.threads.threads);
        report_ready(ranks, setup);
        run_until_stopped(ranks, executor, monitor);
    } catch (const InputError& error) {
        report_failure(ranks, protocol::users_mistake, error.what());
    } catch (const std::bad_alloc&) {
        report_failure(ranks, protocol::failure, "it ran out of memory. Give each rank more.");
    } catch (const std::exception& error) {
        report_failure(ranks, protocol::failure, error.what());
    }
    ranks.send(0, protocol::farewell, {});
}

}  // namespace spinwind
