#!/usr/bin/env bash
# Checks the add-on and the exported scenes in the real Godot and Blender: tools/check-godot.sh [CHECK...]
#
#   headless                         collision, queries, strokes, the origin and bad input, with both physics engines
#   editor                           the preview, saving, and reloading the add-on
#   pack                             an exported game finds its recipe, map and strokes
#   gl_compatibility, forward_plus   the demo and the materials, drawn by that renderer
#   scene                            `export --scene` and `models`, imported into Blender and Godot
#
# With no argument, all of them. It takes the Godot that GODOT or the PATH names, and leaves its pictures in
# target/godot-project/pictures.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/setup.sh"
# shellcheck source=tools/godot.sh
source tools/godot.sh

# Runs a script that counts its failures. Godot exits with 0 after an error in a script or a shader, so its output is
# searched too. The first argument matches the line from which on the add-on's own errors are expected.
expect_success() {
    local log=$GODOT_PROJECT/output.log
    timeout 1200 "${@:2}" 2>&1 | tee "$log"
    grep -qx '0 failures' "$log"
    if sed -E "/$1/,\$ s/^ERROR: Thalweg: //" "$log" | grep -E '^(SCRIPT |SHADER )?ERROR|panicked|leaked'; then
        echo "Godot reported the errors above." >&2
        exit 1
    fi
}

check_scene() {
    local folder=$GODOT_PROJECT/pictures environment=$helpers/blender camera=(255 330 14 330 -10)
    require_play
    require_python
    [ -x "$environment/bin/pip" ] || python3 -m venv "$environment"
    "$environment/bin/pip" install --quiet --disable-pip-version-check bpy==5.0.1
    cargo build --release --locked --quiet "${everyday[@]}" --bin thalweg-tools
    "$target/release/thalweg-tools" export --scene --size 385 --at -6600,-9950 --out "$folder/scene.glb"
    "$target/release/thalweg-tools" models --out "$folder/models" >/dev/null
    "$environment/bin/python" tools/importers/blender_scene.py "$folder"/{scene.glb,blender-scene.png} "${camera[@]}"
    "$environment/bin/python" tools/importers/blender_models.py "$folder"/models/*.glb >/dev/null
    "${drawn[@]}" --rendering-method forward_plus --script "$root/tools/importers/godot_scene.gd" -- \
        "$folder"/{scene.glb,godot-scene.png} "${camera[@]}"
    rm -rf "$GODOT_PROJECT/models"
    cp -r "$folder/models" "$GODOT_PROJECT"
    "${headless[@]}" --import >/dev/null
    expect_success never "${headless[@]}" --script "$root/tools/importers/godot_models.gd"
}

require_godot
require "xvfb-run|xvfb xauth|xorg-x11-server-Xvfb|xorg-server-xvfb"
make_godot_project
mkdir -p "$GODOT_PROJECT/pictures"
touch "$GODOT_PROJECT/pictures/.gdignore"
headless=("$GODOT" --path "$GODOT_PROJECT" --headless)
drawn=(xvfb-run -a "$GODOT" --path "$GODOT_PROJECT" --audio-driver Dummy --resolution 640x360)

[ $# -gt 0 ] || set -- headless editor pack gl_compatibility forward_plus scene
for check in "$@"; do
    case $check in
    headless)
        expect_success check_bad_input "${headless[@]}" --script tests/checks.gd
        printf '[physics]\n3d/physics_engine="Jolt Physics"\n' >"$GODOT_PROJECT/override.cfg"
        expect_success never "${headless[@]}" --script tests/checks.gd -- check_{bodies_anywhere,town,strokes,far_from_the_spawn_point}
        rm "$GODOT_PROJECT/override.cfg"
        ;;
    editor) expect_success eartj "${headless[@]}" --editor -- editor ;;
    pack)
        game=$GODOT_PROJECT/pictures/game
        mkdir -p "$game/addons/thalweg"
        "${headless[@]}" --export-pack Linux "$game/game.pck" >/dev/null
        cp -r "$GODOT_PROJECT/addons/thalweg/bin" "$game/addons/thalweg"
        expect_success never env -C "$game" "$GODOT" --headless --main-pack game.pck --script res://tests/checks.gd -- \
            check_files_of_the_project check_one_node
        rm -r "$game"
        ;;
    gl_compatibility | forward_plus) expect_success never "${drawn[@]}" --rendering-method "$check" --script tests/drawn.gd ;;
    scene) check_scene ;;
    *)
        echo "No check is called $check; the top of tools/check-godot.sh lists them" >&2
        exit 2
        ;;
    esac
done
echo "Every check passed."
