#!/usr/bin/env bash
# Makes the add-on for Godot, inside its demo project: tools/package.sh godot [linux] [windows]
# With no system named, it is built for both. The project is target/dist/godot, and the archive lies beside it.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/setup.sh"
# shellcheck source=tools/cross.sh
source tools/cross.sh
# shellcheck source=tools/licences.sh
source tools/licences.sh

[ $# -gt 0 ] || set -- linux windows
for system in "$@"; do
    if [[ ! $system =~ ^(linux|windows)$ ]]; then
        echo "The add-on cannot be built for $system; name linux, windows or neither" >&2
        exit 2
    fi
done
require_rust
require "c++|g++|gcc-c++|gcc" "jq|jq|jq|jq" "zip|zip|zip|zip"

project=$target/dist/godot
addon=$project/addons/thalweg
rm -rf "$project"
mkdir -p "$addon/bin"
cp -r engine/godot/demo/. "$project"
cp -r engine/godot/addon/. LICENSE-MIT LICENSE-APACHE "$addon"
cp docs/godot.md "$addon/README.md"
mkdir "$addon/images"
cp docs/images/godot.jpg "$addon/images"
for system in "$@"; do
    if [ "$system" = windows ]; then
        triple=$windows_target library=thalweg_godot.dll
    else
        triple=$(rustc --print host-tuple) library=libthalweg_godot.so
    fi
    build_for "$triple" -p thalweg-godot
    cp "$cross_target_dir/$triple/release/$library" "$addon/bin"
    check_needed_libraries "$triple" "$addon/bin/$library"
    write_licences "$triple" "$addon/licences/$system" -p thalweg-godot
    [ "$system" = windows ] || echo "On Linux it needs glibc $(needed_glibc "$addon/bin/$library") or later." >&2
done
# Godot neither imports nor exports what is in a folder with this file.
touch "$addon"/{images,licences}/.gdignore

archive=$target/dist/thalweg-$(sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)-godot.zip
rm -f "$archive"
(cd "$project" && zip -qr "$archive" .)
echo "$archive"
