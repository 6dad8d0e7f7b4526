#!/usr/bin/env bash
# Installs both programs outside the checkout, from packages and with `cargo install --git`, and runs them. Likewise the
# Python package, from a wheel and from git, with the manual's example. It checks what is committed.
#
#   tools/check-install.sh [programs] [python]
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

check_programs() (
    git clone --quiet "$root" source
    local unpublished=(thalweg-{benches,peer,promises,layout,features,c,python})
    (cd source && cargo package --quiet --locked --no-verify --workspace "${unpublished[@]/#/--exclude=}")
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
)

# Installs the second argument into a new environment with the name in the first, and runs the manual's first example.
try_python() {
    python3 -m venv "$1"
    "$1/bin/pip" install --quiet "$2"
    "$1/bin/python" example.py
}

check_python() (
    require_python
    export CXX=false PIP_DISABLE_PIP_VERSION_CHECK=1
    git clone --quiet "$root" source
    awk '/^```/ && is_in { exit } is_in; /^```python/ { is_in = 1 }' source/docs/python.md >example.py
    grep -q "import thalweg" example.py
    python3 -m venv builder
    builder/bin/pip wheel --quiet --no-deps --wheel-dir wheels ./source/engine/python
    rm -rf source
    try_python from-wheel wheels/thalweg-*-abi3-*.whl
    try_python from-url "git+file://$root#subdirectory=engine/python"
)

cd "$scratch"
[ $# -gt 0 ] || set -- programs python
for check in "$@"; do
    if [[ ! $check =~ ^(programs|python)$ ]]; then
        echo "No check is called $check; use programs or python" >&2
        exit 2
    fi
    "check_$check"
done
echo "These installs work: $*"
