#!/usr/bin/env bash
# Sets up, builds and starts the game. Arguments go to it.
set -euo pipefail
from=$PWD
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/setup.sh"

require_play || echo "Trying without them." >&2
build
cd "$from"
not_for_playing=' (fly|shot|tune|bench|saves|help|-h|--help|-V|--version) '
if [ "$(uname)" != Linux ] || [ -n "${DISPLAY:-}${WAYLAND_DISPLAY:-}" ] || [[ " $* " =~ $not_for_playing ]]; then
    exec "$target/release/thalweg" "$@"
fi
echo "There is no display, so this is a short flight without a window."
"$target/release/thalweg" fly --headless --seconds 5 --size 960x540 --screenshot "$root/profiles/flight.png" "$@" |
    tee "$root/profiles/flight.txt"
echo "The last frame is in profiles/flight.png, and this summary in profiles/flight.txt."
