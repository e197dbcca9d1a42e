#!/usr/bin/env bash
# One simulation as a job array of shards, and a merge that runs once all of them have ended.
#
#   sbatch [--array=0-LAST --cpus-per-task=CORES --time=T] tools/array.sbatch SCENARIO OUTPUT [simulate's options]
#
# A shard that reaches the time limit saves its work and queues itself again. After a failure, submit the same
# line again: finished shards end at once. The merge gets the shards' partition, account, QOS, reservation,
# cores and memory. The environment variable SPINWIND gives the path of the program.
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

# The merge waits for the whole array, and names the shards that failed. The first task to start submits it,
# before any work, so that no failure of a shard can prevent that. A hidden file tells the other tasks.
submit_merge() {
    local claim=$1/shards/.merge-$SLURM_ARRAY_JOB_ID
    mkdir -p -- "$1/shards" || return
    (set -o noclobber && : >"$claim") 2>/dev/null || return 0
    sbatch --job-name=spinwind-merge --dependency="afterany:$SLURM_ARRAY_JOB_ID" --time=00:30:00 \
        --partition="$SLURM_JOB_PARTITION" ${SLURM_JOB_ACCOUNT:+--account="$SLURM_JOB_ACCOUNT"} \
        ${SLURM_JOB_QOS:+--qos="$SLURM_JOB_QOS"} ${SLURM_JOB_RESERVATION:+--reservation="$SLURM_JOB_RESERVATION"} \
        ${SLURM_MEM_PER_NODE:+--mem="$SLURM_MEM_PER_NODE"} ${SLURM_MEM_PER_CPU:+--mem-per-cpu="$SLURM_MEM_PER_CPU"} \
        ${SLURM_CPUS_PER_TASK:+--cpus-per-task="$SLURM_CPUS_PER_TASK"} <<SCRIPT && return
#!/usr/bin/env bash
$(printf '%q ' rm -f -- "$claim")
$(printf '%q ' "$spinwind" merge "$1/shards" -o "$1")
SCRIPT
    rm -f -- "$claim"
    return 1
}
submit_merge "$2"
merge_status=$?
if ((merge_status != 0)); then
    echo "This task could not submit the merge. If no later task submits it, run: $spinwind merge $2/shards -o $2" >&2
fi

srun --mpi=none ${SLURM_CPUS_PER_TASK:+--cpus-per-task="$SLURM_CPUS_PER_TASK"} "$spinwind" simulate "$1" \
    -o "$2/shards" --shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT" --resume "${@:3}"
status=$?
if ((status == 3)) && [[ $(squeue --noheader --jobs="${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID" --format=%T) == RUNNING ]]; then
    scontrol requeue "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID"
fi
exit $((status != 0 ? status : merge_status))
