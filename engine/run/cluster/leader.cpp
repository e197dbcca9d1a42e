#include "engine/run/cluster/leader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <thread>

#include "engine/core/words.hpp"
#include "engine/run/cluster/protocol.hpp"

namespace spinwind {

Workers::~Workers() {
    int present = ranks_->layout().size - 1;
    send_to_all(protocol::stop, {});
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
    threads.resize(ranks_->layout().size);
    for (int waiting = ranks_->layout().size - 1; waiting > 0;) {
        std::this_thread::sleep_for(protocol::poll_interval);
        for (const auto& [rank, tag, bytes] : receive()) {
            if (tag != protocol::ready) continue;
            ByteReader reader(bytes);
            threads[rank] = reader.integer();
            ++ranks_with[std::string(reader.text())];
            const Shard shard{reader.integer(), reader.integer()};
            const Provenance provenance = take_provenance(reader);
            auto difference =
                shard != run.shard ? "a different --shard" : mismatch(provenance, run.provenance);
            if (provenance.program_version != run.provenance.program_version)
                difference = "a different program version";
            if (difference) {
                throw InputError(
                    fmt::format("rank {} has {} compared with rank 0. Give all ranks the same program, "
                                "options and files.",
                                rank, *difference));
            }
            --waiting;
        }
    }
    for (const auto& [setup, count] : ranks_with)
        monitor.note(fmt::format("{}: {}", counted(count, "more rank"), setup));
}

void Workers::send(int rank, const std::vector<JobIndex>& jobs) {
    ByteWriter writer;
    for (const JobIndex job : jobs) writer.integer(job);
    ranks_->send(rank, protocol::jobs, std::move(writer.bytes));
}

void Workers::send_to_all(int tag, const std::string& bytes) {
    for (int rank = 1; rank < ranks_->layout().size; ++rank) ranks_->send(rank, tag, bytes);
}

std::size_t ClusterExecutor::take(std::span<const JobIndex> waiting) {
    std::size_t taken = own_->take(waiting);
    for (const auto& [rank, jobs] : dealer_.deal(waiting.subspan(taken))) {
        workers_->send(rank, jobs);
        taken += jobs.size();
    }
    return taken;
}

void ClusterExecutor::share_late_terms(std::size_t variant, const std::vector<LateTerms>& by_speed) {
    own_->share_late_terms(variant, by_speed);
    ByteWriter writer;
    writer.integer(variant);
    for (const auto& [class_index, default_constants] : by_speed)
        writer.numbers(std::array{class_index, default_constants});
    workers_->send_to_all(protocol::late_terms, writer.bytes);
}

void ClusterExecutor::collect(std::chrono::milliseconds patience, const Keeper& keep) {
    auto messages = workers_->receive();
    for (Message& message : messages) {
        if (message.tag != protocol::results) continue;
        for (ByteReader reader(message.bytes); reader.left() > 0;) {
            take_job(reader, arrived_);
            dealer_.finished(message.rank, arrived_.index);
            keep(arrived_);
        }
        workers_->give_back(std::move(message));
    }
    const bool is_idle = messages.empty() && !workers_->is_receiving();
    own_->collect(is_idle ? std::min(patience, protocol::poll_interval) : std::chrono::milliseconds(0), keep);
}

}  // namespace spinwind
