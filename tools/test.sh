#!/usr/bin/env bash
# Installs what is missing, then runs the linters and the tests: tools/test.sh [ARGUMENT...]
#
# With arguments, it runs only `cargo test` with them, so `tools/test.sh mouths` runs the tests with that in their name.
# Slow tests that rarely fail are left to tools/check-release.sh.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/setup.sh"

export GLTF_VALIDATOR=$helpers/node_modules/gltf-validator

install_test_tools() {
    require "Xvfb|xvfb|xorg-x11-server-Xvfb|xorg-server-xvfb" "xdotool|xdotool|xdotool|xdotool" "weston|weston|weston|weston" \
        "glslangValidator|glslang-tools|glslang|glslang" "shellcheck|shellcheck|ShellCheck|shellcheck" \
        "xmessage|x11-utils|xmessage|xorg-xmessage" "gdal_translate|gdal-bin|gdal|gdal" "exrmaketiled|openexr|openexr|openexr" "parallel|parallel|parallel|parallel" \
        "npm|npm|npm|npm" "setxkbmap|x11-xkb-utils|setxkbmap|xorg-setxkbmap" "import|imagemagick|ImageMagick|imagemagick" \
        "fc-list|fontconfig|fontconfig|fontconfig" "zip|zip|zip|zip"
    require_mock_gpu
    require "lang:ko|fonts-noto-cjk|google-noto-sans-cjk-fonts|noto-fonts-cjk"
    require_tracy_capture
    if [ ! -d "$GLTF_VALIDATOR" ]; then
        echo "Installing: gltf-validator, into $helpers" >&2
        npm install --silent --no-save --prefix "$helpers" gltf-validator@2.0.0-dev.3.10
    fi
}

check_copies() {
    # Each crate carries copies of these, as a package holds nothing from outside its folder and Windows checks out no links.
    for manifest in {engine,game,tools}/Cargo.toml {engine,game,tools}/*/Cargo.toml; do
        grep -q '^publish = false' "$manifest" && continue
        for licence in LICENSE-*; do cmp "$licence" "$(dirname "$manifest")/$licence"; done
    done
    for licence in LICENSE-*; do cmp "$licence" "engine/python/$licence"; done
    for copy in engine/config/profiles/*; do cmp "$copy" "${copy#engine/config/}"; done
    cmp {game,tools}/windows/thalweg.ico
    if find .ci benches docs engine game profiles tools -type l | grep .; then
        echo "Replace these symbolic links with copies." >&2
        exit 1
    fi
}

run_tests() {
    cargo test --release --locked "${everyday[@]}" --no-fail-fast "$@"
}

require_play
if [ $# -gt 0 ]; then
    install_test_tools
    run_tests "$@"
    exit
fi

# Downloads wait for the network and many tests wait for a window, so each runs beside work that keeps the CPU busy.
(
    install_test_tools
    require_c_checkers
    require_python_environment
) &
installing=$!
trap wait EXIT
check_copies
cargo fmt --all --check
cargo clippy --release --locked --workspace --all-targets -- -D warnings
run_tests --no-run
wait "$installing"
require_tracy_capture
require_mock_gpu
clang-tidy --quiet tools/mock-gpu/intel.c -- "${mock_gpu_flags[@]}"
shellcheck -x tools/*.sh .ci/run
require_python_environment
gdlint engine/godot tools/importers
gdformat --check engine/godot tools/importers

status=0
cargo build --release --locked --quiet "${everyday[@]}" --lib
tools/test-bindings.sh &>"$target/bindings.log" &
testing_bindings=$!
run_tests || status=$?
wait "$testing_bindings" || status=$?
cat "$target/bindings.log"
if [ "$status" = 0 ]; then echo "Everything passed."; else echo "A test failed; see above." >&2; fi
exit "$status"
