#!/usr/bin/env bash
# Lints the bindings, and tests them against the exporter: tools/test-bindings.sh [--as-shipped] [c] [python]
#
# By default both are tested, with the libraries of the everyday build, which also contain the game's GL and Tracy.
# --as-shipped builds the C library and the wheel on their own, as users do, and adds the slow tests.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/setup.sh"

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export THALWEG_TOOLS=$target/release/thalweg-tools

test_c() (
    require_c_checkers
    local libraries=$target/release source=$root/engine/c static_needs=(-lm -lstdc++)
    if $as_shipped; then
        as_a_binding cargo build --release --locked -p thalweg-c
        libraries=$target/bindings/release static_needs=(-lm)
    fi
    local strict=(-Wall -Wextra -Wpedantic -Werror "-I$source/include")
    local sanitized=("${strict[@]}" -g "-fsanitize=address,undefined" -fno-sanitize-recover=all)
    # The manual's host is the second block of C on its page.
    awk '/^```/ { inside = $0 == "```c" && ++blocks == 2; next } inside' docs/c.md >"$scratch/manual.h"
    clang-tidy --quiet "$source"/{examples,tests}/*.c -- "${strict[@]}" "-I$scratch"

    cp tools/tests/strokes.jsonl "$scratch"
    cd "$scratch"
    cc "${strict[@]}" -std=c99 -fsyntax-only -x c "$source/include/thalweg.h"
    c++ "${strict[@]}" -std=c++11 -include thalweg.h -x c++ - -x none "$libraries/libthalweg.a" -o from-c++ \
        <<<'int main() { return thalweg_world_spawn(nullptr, nullptr) != THALWEG_BAD_INPUT; }'
    ./from-c++
    cc "${sanitized[@]}" "$source/examples/walk.c" "$libraries/libthalweg.a" "${static_needs[@]}" -o walk
    ./walk
    cc "${sanitized[@]}" "$source/tests/calls.c" "-L$libraries" "-Wl,-rpath,$libraries" -lthalweg -lm -o calls
    ./calls
    cc "${sanitized[@]}" -O1 -I. "$source/tests/host.c" "-L$libraries" "-Wl,-rpath,$libraries" -lthalweg -lm -o host
    ./host
    # Not sanitized, as a sanitizer may keep a library loaded.
    cc "${strict[@]}" "$source/tests/unload.c" -ldl -o unload
    ./unload "$libraries/libthalweg.so"

    local tools=("$THALWEG_TOOLS" --data-dir data --set world.detail.gullies=0.5)
    "${tools[@]}" export --edits strokes.jsonl --at "-6600,-9800" --spacing 1.5 --size 200 --out exported-sculpted.f32
    "${tools[@]}" erode sculpted.f32 exported-eroded.f32 --spacing 2
    "${tools[@]}" export --world sculpted.f32 --set world.map.spacing_m=30 --at 0,0 --spacing 8 --size 200 --out exported-map.f32
    "${tools[@]}" features --at "-6600,-9800" --radius 3000 --out exported-features.json
    for file in sculpted.f32 eroded.f32 map.f32 features.json; do cmp "$file" "exported-$file"; done
)

# The wheel must run on the glibc that its name claims.
audit_wheel() {
    local wheel=("$helpers"/wheel/thalweg-*-manylinux_*.whl) claimed
    claimed=$(grep -Eo 'manylinux_[0-9]+_[0-9]+_[a-z0-9_]+' <<<"${wheel[0]##*/}")
    auditwheel show "${wheel[0]}" | tr '\n' ' ' | grep -Eq "consistent with +the +following +platform +tag: +\"$claimed\""
}

test_python() (
    require "gdal_translate|gdal-bin|gdal|gdal"
    local selected=()
    if $as_shipped; then
        install_python_package
        audit_wheel
    else
        require_python_environment
        export PYTHONPATH=$scratch/packages
        mkdir "$PYTHONPATH"
        cp -r engine/python/thalweg "$PYTHONPATH"
        cp "$target/release/libthalweg_native.so" "$PYTHONPATH/thalweg/_native.abi3.so"
        selected=(-m "not slow")
    fi
    ruff check --quiet .
    ruff format --check --quiet .
    mypy --config-file engine/python/pyproject.toml --cache-dir "$helpers/mypy" engine/python/{thalweg,examples,build_support} tools/{importers,promises} benches/peer
    # Outside the checkout, so that it is the installed package that is found.
    cd "$scratch"
    python -m mypy.stubtest thalweg._native
    pytest -p no:cacheprovider "${selected[@]}" "$root/engine/python/tests"
)

as_shipped=false
if [ "${1:-}" = --as-shipped ]; then
    as_shipped=true
    shift
fi
require_play
cargo build --release --locked --quiet "${everyday[@]}" --lib --bin thalweg-tools
[ $# -gt 0 ] || set -- c python
for binding in "$@"; do
    if [[ ! $binding =~ ^(c|python)$ ]]; then
        echo "No binding is called $binding; use c or python" >&2
        exit 2
    fi
    "test_$binding"
done
