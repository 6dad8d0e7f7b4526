#!/usr/bin/env bash
# Runs the benchmarks and prints their table. Name groups to run only those; all take about two hours.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/setup.sh"
# shellcheck source=tools/godot.sh
source tools/godot.sh

groups=" $* "
runs() {
    for group in "$@"; do [[ $groups != "  " && $groups != *" $group "* ]] || return 0; done
    return 1
}

# Builds an earlier release out of the repository's history, which needs a full clone.
export RELEASES=$target/releases
build_release() {
    local folder=$RELEASES/$1
    [ -f "$folder/Cargo.toml" ] || { mkdir -p "$folder" && git archive "$1" | tar -x -C "$folder"; }
    cargo build --release --locked --manifest-path "$folder/Cargo.toml" --target-dir "$folder/target"
}

require_play
require_tracy_capture
require_mock_gpu
cargo build --release --locked "${everyday[@]}" --bins
if runs noise; then
    RUSTFLAGS="-C target-cpu=native" CARGO_PROFILE_RELEASE_LTO=fat CARGO_PROFILE_RELEASE_CODEGEN_UNITS=1 \
        cargo build --release --locked -p thalweg-peer --target-dir "$target/native"
    export NOISE_PEER=$target/native/release/thalweg-peer
fi
if runs release; then build_release 8887ea2; fi
if runs frame pixels dry-strokes race-start race-export; then build_release 54f9a07; fi
if runs godot; then
    require_godot
    make_godot_project
fi
export THALWEG_PYTHON=$helpers/venv/bin/python
if runs dask; then install_python_package; fi
if runs drainage; then
    require_python_environment
    "$THALWEG_PYTHON" -m pip install --quiet fastscapelib==0.3.0
fi
exec "$target/release/thalweg-benches" "$@"
