#!/usr/bin/env bash
# Runs a dropwise command as a Slurm job array, and joins the shards into one CSV file.
#
#   examples/slurm-array.sh submit 8 results.csv drop --cases study.toml
#
# A task that is requeued resumes its shard. Submitting again computes only unfinished shards.
# Set sbatch's options through its environment (SBATCH_PARTITION, SBATCH_TIMELIMIT, ...), the
# cores for each shard with CPUS, and the program with DROPWISE if it is not on the PATH.
set -euo pipefail

fail() { echo "error: $*" >&2; exit "${status:-1}"; }
[[ $# -ge 3 && $2 =~ ^[1-9][0-9]*$ ]] || status=2 fail "usage: $0 submit|join SHARDS RESULTS.csv [COMMAND FLAGS...]"
mode=$1 shards=$2 results=$3
shift 3
folder=$results.shards

case $mode in
submit)
    mkdir -p -- "$folder"
    # Finished shards are reused, so they must come from this command and these files.
    signature=$(printf '%q ' "$shards" "$@"; for word; do [[ ! -f ${word#--*=} ]] || cksum <"${word#--*=}"; done)
    [[ ! -e $folder/command || $(<"$folder/command") == "$signature" ]] ||
        status=2 fail "$folder holds shards of another command; delete it, or choose another name"
    printf '%s\n' "$signature" >"$folder/command"
    array=$(sbatch --parsable --job-name=dropwise --array="1-$shards" --cpus-per-task="${CPUS:-1}" \
        --requeue --open-mode=append --output="$folder/%a.log" "$0" shard "$shards" "$results" "$@")
    sbatch --job-name=dropwise-join --dependency="afterany:${array%%;*}" --output="$folder/join.log" \
        "$0" join "$shards" "$results"
    ;;
shard)
    # The file appears only when its shard is finished.
    own=$folder/$SLURM_ARRAY_TASK_ID.csv
    [[ -e $own ]] || exec "${DROPWISE:-dropwise}" "$@" --shard "$SLURM_ARRAY_TASK_ID/$shards" \
        --output "$own" --resume --threads "${SLURM_CPUS_PER_TASK:-1}"
    ;;
join)
    files=()
    for ((shard = 1; shard <= shards; shard++)); do
        [[ -e $folder/$shard.csv ]] || fail "shard $shard is missing; see $folder/$shard.log, and submit again"
        files+=("$(realpath -- "$folder/$shard.csv")")
    done
    trap 'rm -f -- "$results.joining"' EXIT
    # A record may span lines inside quotes. Each file's first is its header; the rest count up from 1.
    awk '
        function refuse(reason) { print "error: " FILENAME ": " reason > "/dev/stderr"; exit 1 }
        FNR == 1 { first = 1 }
        { record = record $0 "\n"; quotes += gsub(/"/, "&") }
        quotes % 2 { next }
        first && header != "" && record != header { refuse("its columns differ from those of shard 1") }
        !first && record + 0 != ++cases { refuse("case " cases " is missing") }
        !first || header == "" { printf "%s", record }
        { if (first) header = record; first = 0; record = "" }
    ' "${files[@]}" >"$results.joining"
    mv -- "$results.joining" "$results"
    echo "joined $shards shards into $results"
    ;;
*) status=2 fail "the first argument must be submit or join" ;;
esac
