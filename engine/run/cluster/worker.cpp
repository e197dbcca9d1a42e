#include "engine/run/cluster/worker.hpp"

#include <algorithm>
#include <thread>

#include "engine/core/stopwatch.hpp"
#include "engine/run/cluster/protocol.hpp"
#include "engine/simulate/jobs/thread_executor.hpp"

namespace spinwind {
namespace {

void send_results(Ranks& ranks, const std::vector<FinishedJob>& jobs) {
    const Slicing messages{jobs.size(), protocol::most_jobs_in_message};
    for (std::size_t message = 0; message < messages.slices(); ++message) {
        const auto [first, count] = messages.slice(message);
        ByteWriter writer;
        for (const auto& job : std::span(jobs).subspan(first, count))
            put(writer, StoredJob{job.index, job.kernel_target, job.values, job.cpu_vendor});
        ranks.send(0, protocol::results, std::move(writer.bytes));
    }
}

void take_late_terms(ByteReader& reader, Executor& executor) {
    const std::size_t variant = reader.integer();
    std::vector<LateTerms> by_speed;
    for (std::vector<double> values; reader.left() > 0;) {
        reader.numbers(values);
        by_speed.push_back({values.at(0), values.at(1)});
    }
    executor.share_late_terms(variant, by_speed);
}

void run_until_stopped(Ranks& ranks, ThreadExecutor& executor, const Monitor& monitor) {
    std::vector<FinishedJob> unsent;
    Stopwatch held;
    for (bool has_told_of_signal = false;;) {
        if (unsent.empty()) held = {};
        executor.collect(protocol::poll_interval,
                         [&unsent](const FinishedJob& job) { unsent.push_back(job); });
        if (unsent.size() >= std::min(executor.under_way(), protocol::most_jobs_in_message) ||
            held.seconds() > protocol::longest_hold || monitor.stop_requested())
            send_results(ranks, std::exchange(unsent, {}));
        if (monitor.stop_requested() && !std::exchange(has_told_of_signal, true))
            ranks.send(0, protocol::signalled, {});
        for (const auto& [rank, tag, bytes] : ranks.receive()) {
            if (tag == protocol::stop) return;
            ByteReader reader(bytes);
            if (tag == protocol::late_terms) take_late_terms(reader, executor);
            while (reader.left() > 0) executor.submit(reader.integer());
        }
    }
}

void report_failure(Ranks& ranks, protocol::Tag tag, const std::string& text) {
    ranks.send(0, tag, text);
    while (std::ranges::count(ranks.receive(), protocol::stop, &Message::tag) == 0)
        std::this_thread::sleep_for(protocol::poll_interval);
}

}  // namespace

void report_ready(Ranks& ranks, const RunSetup& setup) {
    ByteWriter writer;
    writer.integer(setup.threads.threads);
    writer.text(setup.description());
    writer.integer(setup.header.shard.index);
    writer.integer(setup.header.shard.count);
    put(writer, setup.header.provenance);
    ranks.send(0, protocol::ready, std::move(writer.bytes));
}

void work_for_leader(Ranks& ranks, const RunOptions& options, const Monitor& monitor) {
    try {
        Monitor silent;
        WarningKeeper keeper(silent);
        const RunSetup setup(options, ranks.layout(), keeper);
        ThreadExecutor executor(setup.plan, setup.target, setup.threads.threads);
        report_ready(ranks, setup);
        run_until_stopped(ranks, executor, monitor);
    } catch (const InputError& error) {
        report_failure(ranks, protocol::users_mistake, error.what());
    } catch (const std::bad_alloc&) {
        report_failure(ranks, protocol::failure, "it ran out of memory. Give each rank more memory.");
    } catch (const std::exception& error) {
        report_failure(ranks, protocol::failure, error.what());
    }
    ranks.send(0, protocol::farewell, {});
}

}  // namespace spinwind
