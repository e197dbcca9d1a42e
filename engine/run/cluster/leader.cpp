#include "engine/run/cluster/leader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <thread>

#include "engine/core/words.hpp"
#include "engine/run/cluster/protocol.hpp"
#include "engine/simulate/jobs/thread_executor.hpp"

namespace spinwind {

Workers::~Workers() {
    int present = ranks_->layout().size - 1;
    for (int rank = 1; rank <= present; ++rank) ranks_->send(rank, protocol::stop, {});
    while (present > 0) {
        std::this_thread::sleep_for(protocol::poll_interval);
        present -= static_cast<int>(std::ranges::count(ranks_->receive(), protocol::farewell, &Message::tag));
    }
}

std::vector<Message> Workers::receive() {
    auto messages = ranks_->receive();
    for (const auto& [rank, tag, bytes] : messages) {
        if (tag == protocol::users_mistake) throw InputError(fmt::format("rank {}: {}", rank, bytes));
        if (tag == protocol::failure) throw std::runtime_error(fmt::format("rank {}: {}", rank, bytes));
        signalled |= tag == protocol::signalled;
    }
    return messages;
}

void Workers::await(const JobFileHeader& run, Monitor& monitor) {
    std::map<std::string, int> ranks_with;
    std::multimap<std::size_t, int> turns;  // so that a short run reaches all ranks, not the first few
    for (int waiting = ranks_->layout().size - 1; waiting > 0;) {
        std::this_thread::sleep_for(protocol::poll_interval);
        for (const auto& [rank, tag, bytes] : receive()) {
            if (tag != protocol::ready) continue;
            ByteReader reader(bytes);
            const auto threads = static_cast<int>(reader.integer());
            ++ranks_with[std::string(reader.text())];
            const Shard shard{reader.integer(), reader.integer()};
            const Provenance provenance = take_provenance(reader);
            auto difference = shard != run.shard ? "another --shard" : mismatch(provenance, run.provenance);
            if (provenance.program_version != run.provenance.program_version)
                difference = "another program version";
            if (difference) {
                throw InputError(fmt::format(
                    "rank {} has {} than rank 0. Give all ranks the same program, options and files.", rank,
                    *difference));
            }
            for (std::size_t turn = 0; turn < ThreadExecutor::capacity(threads); ++turn)
                turns.emplace(turn, rank);
            --waiting;
        }
    }
    for (const auto& [turn, rank] : turns) vacancies.push_back(rank);
    for (const auto& [setup, count] : ranks_with)
        monitor.note(fmt::format("{}: {}", counted(count, "more rank"), setup));
}

void Workers::send(int rank, const std::vector<JobIndex>& jobs) {
    ByteWriter writer;
    for (const JobIndex job : jobs) writer.integer(job);
    ranks_->send(rank, protocol::jobs, std::move(writer.bytes));
}

std::vector<FinishedJob> Workers::collect() {
    std::vector<FinishedJob> finished;
    for (const auto& [rank, tag, bytes] : receive()) {
        for (ByteReader reader(bytes); tag == protocol::results && reader.left() > 0;) {
            finished.push_back(take_job(reader));
            vacancies.push_back(rank);
        }
    }
    return finished;
}

void ClusterExecutor::submit(JobIndex job) {
    if (own_->vacancies() > 0) return own_->submit(job);
    unsent_[workers_->vacancies.front()].push_back(job);
    workers_->vacancies.pop_front();
}

std::vector<FinishedJob> ClusterExecutor::collect(std::chrono::milliseconds patience) {
    for (const auto& [rank, jobs] : std::exchange(unsent_, {})) workers_->send(rank, jobs);
    auto finished = workers_->collect();
    std::ranges::move(own_->collect(finished.empty() ? std::min(patience, protocol::poll_interval)
                                                     : std::chrono::milliseconds(0)),
                      std::back_inserter(finished));
    return finished;
}

}  // namespace spinwind
