#!/usr/bin/env bash
# Installs both programs outside the checkout, from packages and with `cargo install --git`, and runs them.
# It checks what is committed.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/setup.sh"

require_play
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export CARGO_TARGET_DIR=$target/install-check

try() {
    local bin=$1/bin
    "$bin/thalweg" --version
    "$bin/thalweg-tools" --version
    "$bin/thalweg-tools" map --data-dir data --world archipelago --size 64 --spacing 64 --out "$1/map.png"
    "$bin/thalweg" shot --data-dir data --config software --world oasis --size 160x90 --out "$1/shot.png"
    test -s "$1/map.png"
    test -s "$1/shot.png"
}

git clone --quiet "$root" "$scratch/source"
(cd "$scratch/source" && cargo package --quiet --locked --no-verify --workspace --exclude thalweg-benches --exclude thalweg-peer \
    --exclude thalweg-promises --exclude thalweg-layout)
cd "$scratch"
version=$(sed -n 's/^version = "\(.*\)"/\1/p' source/Cargo.toml)
rm -rf source
# The libraries stand in for what a registry would give.
echo "[patch.crates-io]" >libraries.toml
for package in "$CARGO_TARGET_DIR"/package/*-"$version".crate; do
    tar -xzf "$package"
    crate=$(basename "$package" "-$version.crate")
    [ ! -f "$crate-$version/src/lib.rs" ] || echo "$crate.path = '$scratch/$crate-$version'" >>libraries.toml
done

for crate in thalweg thalweg-tools; do
    cargo install --quiet --root from-packages --path "$crate-$version" --config "$scratch/libraries.toml"
done
rm -rf thalweg-*
try from-packages

cargo install --quiet --locked --root from-git --git "file://$root" thalweg thalweg-tools
try from-git
echo "Both installs work."
