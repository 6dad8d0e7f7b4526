#!/usr/bin/env bash
# Sets up, then runs the linters and every test. Arguments go to `cargo test`, and leave out the bindings' tests.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/setup.sh"

require_play
require "Xvfb|xvfb|xorg-x11-server-Xvfb|xorg-server-xvfb" "xdotool|xdotool|xdotool|xdotool" "weston|weston|weston|weston" \
    "glslangValidator|glslang-tools|glslang|glslang" "shellcheck|shellcheck|ShellCheck|shellcheck" \
    "xmessage|x11-utils|xmessage|xorg-xmessage" "gdal_translate|gdal-bin|gdal|gdal" "exrmaketiled|openexr|openexr|openexr" "parallel|parallel|parallel|parallel" \
    "npm|npm|npm|npm" "setxkbmap|x11-xkb-utils|setxkbmap|xorg-setxkbmap" "import|imagemagick|ImageMagick|imagemagick" \
    "fc-list|fontconfig|fontconfig|fontconfig" "zip|zip|zip|zip"
require "lang:ko|fonts-noto-cjk|google-noto-sans-cjk-fonts|noto-fonts-cjk"
require_tracy_capture
export GLTF_VALIDATOR=$helpers/node_modules/gltf-validator
if [ ! -d "$GLTF_VALIDATOR" ]; then
    echo "Installing: gltf-validator, into $helpers" >&2
    npm install --silent --no-save --prefix "$helpers" gltf-validator@2.0.0-dev.3.10
fi

# Each crate carries copies of these, as a package holds nothing from outside its folder and Windows checks out no links.
for manifest in {engine,game,tools}/Cargo.toml {engine,tools}/*/Cargo.toml; do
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

cargo fmt --all --check
shellcheck -x tools/*.sh .ci/run
cargo clippy --release --locked --workspace --all-targets -- -D warnings
# The engine without GL, and the game without Tracy.
cargo clippy --release --locked -p thalweg-engine -- -D warnings
CXX=false cargo clippy --release --locked -p thalweg --no-default-features -- -D warnings
cargo test --release --locked --workspace --no-fail-fast "$@"
[ $# -gt 0 ] || tools/test-bindings.sh
