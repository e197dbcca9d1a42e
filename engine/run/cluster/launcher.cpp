#include "engine/run/cluster/launcher.hpp"

#include <algorithm>

#include "engine/core/machine.hpp"

namespace spinwind {

Launcher Launcher::from_environment() {
    Launcher launcher;
    for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "MV2_COMM_WORLD_SIZE"}) {
        if (launcher.ranks == 0) launcher.ranks = positive_variable(name);
    }
    // With -pmi-port, Hydra gives no size. Slurm's is then that of Hydra's own helpers, one for each node.
    const bool by_port = has_variable("PMI_PORT") && has_variable("PMI_ID");
    launcher.offers_mpi =
        launcher.ranks > 0 || by_port || has_variable("PMI_RANK") || has_variable("PMIX_RANK");
    if (launcher.ranks == 0 && !by_port) launcher.ranks = positive_variable("SLURM_STEP_NUM_TASKS");

    for (const char* name : {"PMI_RANK", "PMI_ID", "PMIX_RANK"})
        launcher.least_ranks = std::max(launcher.least_ranks, positive_variable(name) + 1);
    launcher.least_ranks = std::max(launcher.least_ranks, positive_variable("MPI_LOCALNRANKS"));
    return launcher;
}

std::string Launcher::ranks_text() const {
    return ranks > 0 ? std::to_string(ranks) : "at least " + std::to_string(least_ranks);
}

}  // namespace spinwind
