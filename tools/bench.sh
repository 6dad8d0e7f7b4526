#!/usr/bin/env bash
# Runs the benchmarks and prints their table. Name groups to run only those; all take about two hours.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/setup.sh"

require_play
require_tracy_capture
cargo build --release --locked -p thalweg -p thalweg-tools -p thalweg-benches
RUSTFLAGS="-C target-cpu=native" CARGO_PROFILE_RELEASE_LTO=fat CARGO_PROFILE_RELEASE_CODEGEN_UNITS=1 \
    cargo build --release --locked -p thalweg-peer --target-dir "$target/native"
export NOISE_PEER=$target/native/release/thalweg-peer
if [ $# -eq 0 ] || [[ " $* " == *" release "* ]]; then
    # It comes out of the repository's history, so this needs a full clone.
    first=$target/first-release
    [ -f "$first/Cargo.toml" ] || { mkdir -p "$first" && git archive 8887ea2 | tar -x -C "$first"; }
    cargo build --release --locked --manifest-path "$first/Cargo.toml" --target-dir "$first/target"
    export FIRST_RELEASE=$first/target/release
fi
if [ $# -eq 0 ] || [[ " $* " == *" dask "* ]]; then
    install_python_package
    export THALWEG_PYTHON=$helpers/venv/bin/python
fi
exec "$target/release/thalweg-benches" "$@"
