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
    --exclude thalweg-promises)
cd "$scratch"
version=$(sed -n 's/^version = "\(.*\)"/\1/p' source/Cargo.toml)
for crate in thalweg-engine thalweg thalweg-tools; do tar -xzf "$CARGO_TARGET_DIR/package/$crate-$version.crate"; done
rm -rf source

for crate in thalweg thalweg-tools; do
    cargo install --quiet --root from-packages --path "$crate-$version" \
        --config "patch.crates-io.thalweg-engine.path='$scratch/thalweg-engine-$version'"
done
rm -rf thalweg-*
try from-packages

cargo install --quiet --locked --root from-git --git "file://$root" thalweg thalweg-tools
try from-git
echo "Both installs work."
