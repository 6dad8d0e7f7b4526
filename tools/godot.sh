#!/usr/bin/env bash
# Sourced after setup.sh: finds Godot, and makes the project in which the add-on is checked and measured.

# Sets GODOT to Godot 4.4 or later, unless it is set already.
require_godot() {
    GODOT=${GODOT:-$(command -v godot || command -v godot4 || true)}
    export GODOT
    [ -z "$GODOT" ] || return 0
    echo "Godot is missing. Put Godot 4.4 or later on the PATH, or name it in GODOT." >&2
    return 1
}

# Sets GODOT_PROJECT to a copy of the packaged demo that also has the tests.
make_godot_project() {
    export GODOT_PROJECT=${target:?}/godot-project
    tools/package.sh godot linux >&2 || return
    rm -rf "$GODOT_PROJECT"
    cp -r "$target/dist/godot" "$GODOT_PROJECT"
    cp -r engine/godot/tests "$GODOT_PROJECT"
    mv "$GODOT_PROJECT/tests/export_presets.cfg" "$GODOT_PROJECT"
    printf '\n[editor_plugins]\n\nenabled=PackedStringArray("res://tests/editor/plugin.cfg")\n' >>"$GODOT_PROJECT/project.godot"
    # A headless editor that finds any extension for the first time crashes as it quits (godotengine/godot#111048).
    mkdir "$GODOT_PROJECT/.godot"
    echo res://addons/thalweg/thalweg.gdextension >"$GODOT_PROJECT/.godot/extension_list.cfg"
    "$GODOT" --headless --path "$GODOT_PROJECT" --import >&2
}
