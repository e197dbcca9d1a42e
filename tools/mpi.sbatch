#!/usr/bin/env bash
# One simulation over several nodes. Shortly before the time limit it saves its work and queues itself again.
#
#   sbatch [--nodes=N --cpus-per-task=CORES --time=T] tools/mpi.sbatch SCENARIO OUTPUT [simulate's options]
#
# The environment variable SPINWIND gives the path of the program. SPINWIND_MPI names the MPI plugin of srun
# (see `srun --mpi=list`).
#SBATCH --job-name=spinwind
#SBATCH --ntasks-per-node=1
#SBATCH --time=04:00:00
#SBATCH --signal=USR1@90
#SBATCH --requeue
#SBATCH --open-mode=append
set -uo pipefail

if (($# < 2)); then
    echo "Usage: sbatch tools/mpi.sbatch SCENARIO OUTPUT [simulate's options]" >&2
    exit 2
fi

# Since Slurm 22.05 srun no longer inherits the CPUs per task.
srun --mpi="${SPINWIND_MPI:-pmix}" --kill-on-bad-exit ${SLURM_CPUS_PER_TASK:+--cpus-per-task="$SLURM_CPUS_PER_TASK"} \
    "${SPINWIND:-build/spinwind}" simulate "$1" -o "$2" --resume "${@:3}"
status=$?
# scancel also ends the run with status 3, but then the job is no longer running, and must stay cancelled.
if ((status == 3)) && [[ $(squeue --noheader --jobs="$SLURM_JOB_ID" --format=%T) == RUNNING ]]; then
    scontrol requeue "$SLURM_JOB_ID"
fi
exit "$status"
