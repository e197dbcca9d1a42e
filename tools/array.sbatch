#!/usr/bin/env bash
# One simulation as a job array of shards, and a merge that runs once all of them have finished.
#
#   sbatch [--array=0-LAST --cpus-per-task=CORES --time=T] tools/array.sbatch SCENARIO OUTPUT [simulate's options]
#
# A shard that meets the time limit saves its work and queues itself again. After a failure, submit the same
# line again: finished shards end at once. SPINWIND names the program.
#SBATCH --job-name=spinwind
#SBATCH --array=0-15
#SBATCH --ntasks=1
#SBATCH --time=04:00:00
#SBATCH --signal=USR1@90
#SBATCH --requeue
#SBATCH --open-mode=append
set -uo pipefail

if (($# < 2)) || ((SLURM_ARRAY_TASK_MIN != 0 || SLURM_ARRAY_TASK_MAX + 1 != SLURM_ARRAY_TASK_COUNT)); then
    echo "Usage: sbatch --array=0-LAST tools/array.sbatch SCENARIO OUTPUT [simulate's options]" >&2
    exit 2
fi
spinwind=${SPINWIND:-build/spinwind}

srun --mpi=none ${SLURM_CPUS_PER_TASK:+--cpus-per-task="$SLURM_CPUS_PER_TASK"} "$spinwind" simulate "$1" \
    -o "$2/shards" --shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT" --resume "${@:3}"
status=$?
if ((status == 3)) && [[ $(squeue --noheader --jobs="${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID" --format=%T) == RUNNING ]]; then
    scontrol requeue "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID"
fi

# The merge waits for the whole array, and names the shards that failed.
if ((status == 0 && SLURM_ARRAY_TASK_ID == 0)); then
    sbatch --job-name=spinwind-merge --dependency="afterany:$SLURM_ARRAY_JOB_ID" --time=00:30:00 \
        --partition="$SLURM_JOB_PARTITION" ${SLURM_JOB_ACCOUNT:+--account="$SLURM_JOB_ACCOUNT"} \
        <<<"#!/usr/bin/env bash"$'\n'"$(printf '%q ' "$spinwind" merge "$2/shards" -o "$2")"
    status=$?
fi
exit "$status"
