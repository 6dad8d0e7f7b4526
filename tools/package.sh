#!/usr/bin/env bash
# Makes an archive that a player unpacks and runs, or the add-on for Godot: tools/package.sh linux|windows|godot
# All are made on Linux. The archive goes into target/dist, and its content stays in target/dist/linux, windows or godot.
set -euo pipefail
[ "${1:-}" != godot ] || exec "$(dirname "$0")/package-godot.sh" "${@:2}"
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/setup.sh"
# shellcheck source=tools/cross.sh
source tools/cross.sh
# shellcheck source=tools/licences.sh
source tools/licences.sh

system=${1:-}
if [[ $# != 1 || ! $system =~ ^(linux|windows)$ ]]; then
    echo "Say which package to make: tools/package.sh linux|windows|godot" >&2
    exit 2
fi
require_rust
require "c++|g++|gcc-c++|gcc" "jq|jq|jq|jq" "zip|zip|zip|zip"

if [ "$system" = windows ]; then
    triple=$windows_target ending=.exe binutils=x86_64-w64-mingw32-
    libraries=(thalweg.dll libthalweg.dll.a libthalweg.a) features=thalweg/launcher started="Play Thalweg.exe"
else
    triple=$(rustc --print host-tuple) ending='' binutils=''
    libraries=(libthalweg.so libthalweg.a) features='' started=thalweg
fi
build_for "$triple" -p thalweg -p thalweg-tools --features "$features"
# On its own, so that it does not get the game's GL and Tracy.
build_for "$triple" -p thalweg-c

content=$target/dist/$system
rm -rf "$content"
mkdir -p "$content"/{profiles,lib,include}
programs=("$content/thalweg$ending" "$content/thalweg-tools$ending")
cp "$cross_target_dir/$triple/release"/thalweg{,-tools}"$ending" LICENSE-MIT LICENSE-APACHE "$content"
if [ "$system" = windows ]; then
    programs+=("$content/$started")
    cp "$cross_target_dir/$triple/release/play-thalweg.exe" "$content/$started"
fi
cp profiles/{software,low,default,ultra}.toml "$content/profiles"
cp -r CHANGELOG.md docs engine/c/examples "$content"
cp engine/c/include/thalweg.h "$content/include"
cp "${libraries[@]/#/$cross_target_dir/$triple/release/}" "$content/lib"
"${binutils}strip" --strip-debug "$content/lib/libthalweg.a"
write_licences "$triple" "$content/licences" -p thalweg -p thalweg-tools -p thalweg-c
check_needed_libraries "$triple" "${programs[@]}" "$content/lib/${libraries[0]}"

if [ "$system" = windows ]; then
    needs="64-bit Windows 10 (version 1803) or later, and a graphics driver with OpenGL 3.3"
    log='%APPDATA%\thalweg\data\thalweg.log'
else
    needs="Linux with glibc $(needed_glibc "${programs[@]}") or later, X11 or Wayland, and a graphics driver with OpenGL 3.3"
    log=.local/share/thalweg/thalweg.log' in your home folder'
fi
version=$(sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
cat >"$content/README.txt" <<TEXT
Thalweg $version: an endless world of eroded mountains, rivers and villages.

Unpack this folder anywhere, and start $started.
W A S D walk, G opens a glider, M is the map, F1 lists the rest, and Esc pauses.

It needs $needs.
If it stops, its log is $log.

thalweg-tools$ending exports terrain; run it from a terminal with --help.
lib, include and examples are the engine for C and C++; docs/c.md says how to use them.
The manual is in docs, starting with playing.md.

Thalweg is under LICENSE-MIT or LICENSE-APACHE, as you choose. The licences of what it is built with are in licences.
TEXT

name=thalweg-$version-$system-${triple%%-*}
cd "$target/dist"
rm -rf "$name" "$name.zip" "$name.tar.gz"
cp -r "$system" "$name"
if [ "$system" = windows ]; then
    archive=$name.zip
    zip -qr "$archive" "$name"
else
    archive=$name.tar.gz
    tar --owner=0 --group=0 --numeric-owner -czf "$archive" "$name"
fi
rm -rf "$name"
echo "It needs $needs." >&2
echo "$PWD/$archive"
