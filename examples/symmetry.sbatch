#!/bin/sh
# Spreads `gatefold symmetry` over a Slurm array. Each task writes one shard, which `gatefold merge` joins:
#   sbatch --wait examples/symmetry.sbatch design.v --types N
#   gatefold merge shard-*.json > result.json
# `sbatch --array=1-64` takes more shards. GATEFOLD names the command if it is not on the PATH.
#SBATCH --job-name=gatefold
#SBATCH --array=1-4
#SBATCH --cpus-per-task=1
#SBATCH --output=shard-%a.log

${GATEFOLD:-gatefold} symmetry "$@" --json \
  --shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT" \
  --threads "${SLURM_CPUS_PER_TASK:-1}" \
  -o "shard-$SLURM_ARRAY_TASK_ID.json"
status=$?
# Status 3 leaves a good shard with some pairs undecided, and `merge` reports that.
[ "$status" = 3 ] || exit "$status"
