#!/usr/bin/env bash
# Checks the packages and the pinned land on other systems, from Debian: tools/check-platforms.sh [CHECK...]
#
#   linux      unpacks the Linux package, and runs it and its C example
#   windows    lints for Windows; plays, saves, reopens, shoots and exports from the package under Wine; every pin
#   macos      lints for macOS. Nothing runs
#   arm-quick  the finest and coarsest pins of `earth` and `endless` on emulated ARM
#   arm        every pin of the land on emulated ARM, which takes two cores about two hours
#
# Those that run programs of another system also compare a sculpted export. With no argument, all but `arm`.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/setup.sh"
# shellcheck source=tools/cross.sh
source tools/cross.sh
# shellcheck source=tools/wine.sh
source tools/wine.sh

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# Runs tools/promises against other programs: their folder, the command that starts them, and test names.
check_promises() {
    THALWEG_THOROUGH=1 THALWEG_PROGRAMS=$1 THALWEG_RUNNER=$2 \
        cargo test --manifest-path "$root/Cargo.toml" --release --locked --workspace --test promises -- --include-ignored "${@:3}"
}

# Strokes of every brush by a village and its river must give the bits that they give here. The arguments start the tools.
check_strokes() (
    build
    cp tools/tests/strokes.jsonl "$scratch"
    local here=$target/release/thalweg-tools
    cd "$scratch"
    local export=(export --data-dir data --edits strokes.jsonl --at "-6500,-9660" --centre --size 257 --spacing 1)
    "$here" "${export[@]}" --out here.f32
    "$@" "${export[@]}" --out there.f32
    cmp here.f32 there.f32
)

check_linux() {
    tar -xzf "$(tools/package.sh linux)" -C "$scratch"
    local unpacked=("$scratch"/thalweg-*-linux-*)
    "${unpacked[0]}/thalweg" shot --data-dir "$scratch/data" --config software --size 320x180 --out "$scratch/shot.png"
    test -s "$scratch/shot.png"
    (cd "${unpacked[0]}" && cc -Iinclude examples/walk.c -Llib -lthalweg -o walk && LD_LIBRARY_PATH=lib ./walk)
    check_promises "${unpacked[0]}" "" land::earth stored::
}

check_windows() (
    require "unzip|unzip" "wrestool|icoutils"
    # A player's folders have spaces, and letters beyond ASCII.
    local desktop="$scratch/Zoë’s 山"
    local archive
    archive=$(tools/package.sh windows)
    unzip -q "$archive" -d "$desktop"
    local unpacked=("$desktop"/thalweg-*)
    lint_for "$windows_target"
    start_wine "$scratch/wine"
    check_under_wine "${unpacked[0]}"
    check_promises "${unpacked[0]}" wine --skip library:: --skip keys::
    check_strokes wine "${unpacked[0]}/thalweg-tools.exe"
)

check_macos() {
    lint_for aarch64-apple-darwin
}

check_arm() {
    require "qemu-aarch64|qemu-user"
    build_for "$arm_target" -p thalweg-tools
    check_promises "$cross_target_dir/$arm_target/release" "qemu-aarch64 -cpu cortex-a72 -L /usr/aarch64-linux-gnu" "$@"
    check_strokes qemu-aarch64 -cpu cortex-a72 -L /usr/aarch64-linux-gnu "$cross_target_dir/$arm_target/release/thalweg-tools"
}

require_play
[ $# -gt 0 ] || set -- linux windows macos arm-quick
for check in "$@"; do
    echo "Checking $check" >&2
    case $check in
    linux | windows | macos) "check_$check" ;;
    arm) check_arm land:: ;;
    # The finest level is made from every level above it.
    arm-quick) THALWEG_SPACINGS="0.25 1024" check_arm land::earth land::endless ;;
    *)
        echo "No check is called $check; use linux, windows, macos, arm-quick or arm" >&2
        exit 2
        ;;
    esac
done
echo "Passed: $*"
