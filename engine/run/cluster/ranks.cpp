#include "engine/run/cluster/ranks.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/core/error.hpp"
#include "engine/run/cluster/launcher.hpp"

#if SPINWIND_HAS_MPI
#include <mpi.h>
#include <sched.h>

#include <list>
#include <set>
#endif

namespace spinwind {

#if SPINWIND_HAS_MPI

// MPI's default error handler ends all ranks, so its return codes need no checks.
struct Ranks::Transport {
    struct Transfer {
        Message message;
        MPI_Request request = MPI_REQUEST_NULL;

        bool is_done() {
            int done = 0;
            MPI_Test(&request, &done, MPI_STATUS_IGNORE);
            return done != 0;
        }
    };
    std::list<Transfer> outgoing, incoming;
    std::vector<std::string> spare_buffers;
};

Ranks::Ranks(bool may_be_apart) {
    const Launcher launcher = Launcher::from_environment();
    if (!launcher.offers_mpi && !launcher.fits(1) && !may_be_apart) {
        throw InputError(
            fmt::format("srun started {} tasks without MPI, and each would do all the work. Use "
                        "srun --mpi=pmix, or mpirun. If this process is meant to run by itself, add --alone.",
                        launcher.ranks_text()));
    }
    if (!launcher.offers_mpi || launcher.ranks == 1) return;

    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    transport_ = std::make_unique<Transport>();
    MPI_Comm_rank(MPI_COMM_WORLD, &layout_.rank);
    MPI_Comm_size(MPI_COMM_WORLD, &layout_.size);
    if (!launcher.fits(layout_.size) && !(may_be_apart && layout_.size == 1)) {
        MPI_Finalize();
        throw InputError(
            fmt::format("the launcher started {} processes, but MPI has joined {}, so they would run "
                        "separately in one folder. The launcher probably belongs to a different MPI library "
                        "from the one that spinwind was built with. Use the mpirun of spinwind's MPI "
                        "library. If this process is meant to run by itself, add --alone.",
                        launcher.ranks_text(), layout_.size));
    }

    MPI_Comm node = MPI_COMM_NULL;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    MPI_Comm_size(node, &layout_.on_node);
    cpu_set_t own{};
    sched_getaffinity(0, sizeof own, &own);
    std::vector<cpu_set_t> masks(layout_.on_node);
    MPI_Allgather(&own, sizeof own, MPI_BYTE, masks.data(), sizeof own, MPI_BYTE, node);
    MPI_Comm_free(&node);
    layout_.sharing_cpus = static_cast<int>(
        std::ranges::count_if(masks, [&own](const cpu_set_t& mask) { return CPU_EQUAL(&mask, &own); }));
}

Ranks::~Ranks() {
    if (!transport_) return;
    while (unsent() > 0) static_cast<void>(receive());
    MPI_Finalize();
}

void Ranks::send(int rank, int tag, std::string bytes) {
    auto& [message, request] =
        transport_->outgoing.emplace_back(Transport::Transfer{{rank, tag, std::move(bytes)}});
    MPI_Isend(message.bytes.data(), static_cast<int>(message.bytes.size()), MPI_BYTE, rank, tag,
              MPI_COMM_WORLD, &request);
}

std::size_t Ranks::unsent() const {
    return transport_ ? transport_->outgoing.size() : 0;
}

std::vector<Message> Ranks::receive() {
    if (!transport_) return {};
    auto& [outgoing, incoming, spare_buffers] = *transport_;
    outgoing.remove_if([](auto& transfer) { return transfer.is_done(); });
    constexpr int most_bytes = 1 << 20;
    for (int bytes = 0; bytes < most_bytes;) {
        int found = 0;
        MPI_Message handle = MPI_MESSAGE_NULL;
        MPI_Status status{};
        MPI_Improbe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &found, &handle, &status);
        if (found == 0) break;
        int size = 0;
        MPI_Get_count(&status, MPI_BYTE, &size);
        bytes += size;
        auto& [message, request] =
            incoming.emplace_back(Transport::Transfer{{status.MPI_SOURCE, status.MPI_TAG, {}}});
        if (!spare_buffers.empty()) {
            message.bytes = std::move(spare_buffers.back());
            spare_buffers.pop_back();
        }
        message.bytes.resize(size);
        MPI_Imrecv(message.bytes.data(), size, MPI_BYTE, &handle, &request);
    }
    std::vector<Message> arrived;
    std::set<int> held_up;
    for (auto transfer = incoming.begin(); transfer != incoming.end();) {
        if (!held_up.contains(transfer->message.rank) && transfer->is_done()) {
            arrived.push_back(std::move(transfer->message));
            transfer = incoming.erase(transfer);
        } else {
            held_up.insert((transfer++)->message.rank);
        }
    }
    return arrived;
}

bool Ranks::is_receiving() const {
    return transport_ && !transport_->incoming.empty();
}

void Ranks::give_back(Message message) {
    transport_->spare_buffers.push_back(std::move(message.bytes));
}

#else

struct Ranks::Transport {};

Ranks::Ranks(bool may_be_apart) {
    const Launcher launcher = Launcher::from_environment();
    if (launcher.fits(1) || may_be_apart) return;
    throw InputError(
        fmt::format("{} ranks were started, but this spinwind was built without MPI. Build it with "
                    "MPI, or use --shard. If this process is meant to run by itself, add --alone.",
                    launcher.ranks_text()));
}

Ranks::~Ranks() = default;

void Ranks::send(int /*rank*/, int /*tag*/, std::string /*bytes*/) {
    ensure(transport_ != nullptr, "there is another rank");
}

std::size_t Ranks::unsent() const {
    return 0;
}

std::vector<Message> Ranks::receive() {
    return {};
}

bool Ranks::is_receiving() const {
    return false;
}

void Ranks::give_back(Message /*message*/) {}

#endif

Ranks::Ranks() = default;

}  // namespace spinwind
