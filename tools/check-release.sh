#!/usr/bin/env bash
# Runs what is too slow for tools/test.sh, from Debian: tools/check-release.sh [CHECK...]
#
#   windows, macos, linux, arm-quick, arm   the checks of tools/check-platforms.sh
#   install                                 those of tools/check-install.sh
#
# With no argument, all but `arm`. Run it before a release, and after any change that concerns another system.
set -euo pipefail
cd "$(dirname "$0")/.."

[ $# -gt 0 ] || set -- windows macos linux arm-quick install
for check in "$@"; do
    if [ "$check" = install ]; then tools/check-install.sh; else tools/check-platforms.sh "$check"; fi
done
