#pragma once

#include <string>

namespace spinwind {

/// What the environment says of the program that started this process, such as mpirun or srun.
struct Launcher {
    bool offers_mpi = false;
    int ranks = 0;        ///< 0 if it does not say.
    int least_ranks = 1;  ///< As this process's own rank, and the number of ranks on its node, show.

    [[nodiscard]] static Launcher from_environment();

    [[nodiscard]] bool fits(int mpi_ranks) const {
        return ranks > 0 ? mpi_ranks == ranks : mpi_ranks >= least_ranks;
    }

    /// As in "4" or "at least 2".
    [[nodiscard]] std::string ranks_text() const;
};

}  // namespace spinwind
