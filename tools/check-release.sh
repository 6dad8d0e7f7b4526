#!/usr/bin/env bash
# Runs what is too slow for tools/test.sh, from Debian: tools/check-release.sh [CHECK...]
#
#   slow                                    every Rust test, the slow ones too, with all their cases and pins
#   drivers                                 those of the slow tests that run on a mock Intel GPU and on softpipe
#   features                                lints the engine without GL, and the game without Tracy
#   bindings                                the C library and the Python wheel, built as users get them
#   windows, macos, linux, arm-quick, arm   the checks of tools/check-platforms.sh
#   godot                                   the add-on for Linux and Windows, and the checks of tools/check-godot.sh
#   install                                 the checks of tools/check-install.sh
#
# With no argument, all but `arm`; `slow` includes `drivers`.
# Run it before a release, and after any change that concerns another system.
set -euo pipefail
cd "$(dirname "$0")/.."

[ $# -gt 0 ] || set -- slow features bindings godot windows macos linux arm-quick install
for check in "$@"; do
    case $check in
    slow) THALWEG_THOROUGH=1 tools/test.sh -- --include-ignored ;;
    drivers) tools/test.sh drivers:: -- --include-ignored ;;
    features)
        cargo clippy --release --locked -p thalweg-engine -- -D warnings
        CXX=false cargo clippy --release --locked -p thalweg --no-default-features -- -D warnings
        ;;
    bindings) tools/test-bindings.sh --as-shipped ;;
    godot)
        tools/check-godot.sh
        tools/package.sh godot
        ;;
    install) tools/check-install.sh ;;
    *) tools/check-platforms.sh "$check" ;;
    esac
done
