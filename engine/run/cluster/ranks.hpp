#pragma once

#include <memory>
#include <string>
#include <vector>

#include "engine/run/jobs/simulation_setup.hpp"

namespace spinwind {

struct Message {
    int rank;  ///< The sender's.
    int tag;
    std::string bytes;
};

/// The processes that a launcher such as mpirun started together. No call waits for another rank, except
/// construction and destruction, which all ranks go through. Only the constructing thread may use it.
class Ranks {
public:
    /// Starts MPI if the environment shows a launcher with several ranks; otherwise this process is alone.
    /// Throws InputError if several were launched that cannot reach each other, unless they `may_be_apart`.
    explicit Ranks(bool may_be_apart);
    /// Alone, whatever the environment.
    Ranks();
    Ranks(const Ranks&) = delete;
    Ranks& operator=(const Ranks&) = delete;
    ~Ranks();

    [[nodiscard]] const RankLayout& layout() const { return layout_; }

    void send(int rank, int tag, std::string bytes);
    /// The messages that were still on their way out at the last `receive`, or have been sent since.
    [[nodiscard]] std::size_t unsent() const;
    /// The messages that have arrived, each sender's in their order, and only so many that they fit in a
    /// cache. It also moves those under way along.
    [[nodiscard]] std::vector<Message> receive();
    /// Whether a message is half received. Some networks only move it while `receive` is called.
    [[nodiscard]] bool is_receiving() const;
    /// Lets a later message use this one's memory, which is faster than fresh memory.
    void give_back(Message message);

private:
    struct Transport;

    RankLayout layout_;
    std::unique_ptr<Transport> transport_;
};

}  // namespace spinwind
