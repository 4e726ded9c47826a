#!/usr/bin/env bash
# Runs a study as a Slurm job array, one shard for each task. Submitted without --array, it gathers the shards
# and does whatever they left undone:
#
#   shards=$(sbatch --parsable --array=0-7 sweep.sbatch STUDY.json DIR)
#   sbatch --dependency="afterany:${shards%%;*}" sweep.sbatch STUDY.json DIR
#
# BCM names the program, unless it is bcm on the PATH. Further arguments, such as --max-memory 16, go to bcm sweep.
# Options given to sbatch, such as --cpus-per-task=16 --mem=8G, take the place of those below.
#SBATCH --job-name=bcm-sweep
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=4
#SBATCH --time=04:00:00
set -euo pipefail
[ $# -ge 2 ] || { echo "Usage: sbatch [--array=0-7] sweep.sbatch STUDY.json DIR [OPTION...]" >&2; exit 2; }

# Without this, .NET uses every core of a node that does not confine its jobs.
export DOTNET_PROCESSOR_COUNT="${SLURM_CPUS_PER_TASK:-1}"

command=("${BCM:-bcm}" sweep "$1" --out "$2" "${@:3}")
if [ -n "${SLURM_ARRAY_TASK_ID:-}" ]; then
  command+=(--shard "$((SLURM_ARRAY_TASK_ID - SLURM_ARRAY_TASK_MIN))/$((SLURM_ARRAY_TASK_MAX - SLURM_ARRAY_TASK_MIN + 1))")
fi
exec "${command[@]}"
