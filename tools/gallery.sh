#!/usr/bin/env bash
# Makes the pictures in docs/images: tools/gallery.sh [NAME...]
#
# With no name it makes all of them, which takes half an hour on a software renderer.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/setup.sh"

require_play
require "montage|imagemagick|ImageMagick|imagemagick" "Xvfb|xvfb|xorg-x11-server-Xvfb|xorg-server-xvfb" "xdotool|xdotool|xdotool|xdotool" "jq|jq|jq|jq"
build
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
count=100
small=(--size 800x450)

shot() {
    count=$((count + 1))
    "$target/release/thalweg" shot --data-dir "$scratch/data" --config default --set view.detail=1.8 \
        --set memory.limit_mib=2048 --set view.distance_m=30000 --set view.horizon=true \
        --out "$scratch/$count.png" "$@"
}

map() {
    count=$((count + 1))
    "$target/release/thalweg-tools" map --data-dir "$scratch/data" --centre --size 1100 --out "$scratch/$count.png" "$@"
}

# Joins the pictures made since the last sheet: name, columns, size of each.
sheet() {
    montage "$scratch"/*.png -tile "$2x" -geometry "$3+2+2" -background black -quality 86 "docs/images/$1.jpg"
    rm "$scratch"/*.png
}

make_valley() {
    shot --size 1600x700 --world terra --seed 31 --hour 7.5
    sheet valley 1 1600x700
}

make_gallery() {
    shot "${small[@]}" --at 14000,-1500 --look 100,0 --hour 16 --third-person
    shot "${small[@]}" --at 13900,-3700 --height 4 --look 275,4 --hour 18.6
    shot "${small[@]}" --at 6000,11560 --height 3 --look 120,-5
    shot "${small[@]}" --at 16245,-17235 --height 12 --look 335,8
    shot "${small[@]}" --at -6443,-9760 --look 200,4 --hour 19.5
    shot "${small[@]}" --world terra --seed 32 --height 6000 --hour 16
    shot "${small[@]}" --at 3000,-11000 --height 60 --look 50,2 --hour 16 --set view.style=flat --set view.detail=1
    shot "${small[@]}" --height 22 --look 10,-10 --set view.style=blocky
    sheet gallery 2 800x450
}

make_living() {
    shot "${small[@]}" --at -6440,-9745 --look 10,0 --hour 8
    shot "${small[@]}" --at -6440,-9735 --look 350,-3 --hour 12 --weather rain
    shot "${small[@]}" --at -6442,-9530 --height 90 --look 0,-6 --hour 6.5 --weather mist
    shot "${small[@]}" --at -6442,-9660 --look 20,2 --hour 11 --weather snow
    sheet living 2 800x450
}

make_recipes() {
    for world in terra earth archipelago oasis jagged plains frozen alien endless; do
        shot --size 480x270 --world "$world" --height 260 --hour 16
    done
    shot --size 480x270 --world blocks --height 30 --hour 16
    sheet recipes 5 384x216
}

make_wilds() {
    local view
    while read -ra view; do shot --size 640x400 --world wilds "${view[@]}"; done <<'VIEWS'
--at 116256,-321984 --look 75,-10 --height 450 --hour 15
--at 113254,-317599 --look 45,14 --hour 15
--at 115492,-312995 --look 288,20 --hour 12
--at 159990,-332499 --look 153,-16 --height 30 --hour 10.5
--at 179712,-289796 --look 18,0 --hour 10.5 --underground
--at 193007,181274 --look 90,8 --hour 10.5
--at 126828,-305005 --look 20,-4 --height 700 --hour 10.5
--at 64128,-346796 --look 0,-12 --height 300 --hour 10.5
--at 366816,430848 --look 200,-2 --height 8 --hour 17.5
VIEWS
    sheet wilds 3 640x400
}

make_towns() {
    local view
    while read -ra view; do shot --size 640x400 --hour 10.5 "${view[@]}"; done <<'VIEWS'
--world wilds --at 128318,-326884 --look 280,-17 --height 50
--world wilds --at 128155.5,-326908.4 --look 320,2
--world wilds --at 128156,-326926.3 --look 357,-4
--world wilds --seed 9 --at -269653,536441 --look 319,3
--world wilds --seed 9 --at -269735,536420 --look 310,-8 --height 9
--world frozen --set world.sites.towns=true --at 15012,-6880 --look 320,2
VIEWS
    sheet towns 3 640x400
}

make_maps() {
    map --at 0,0 --spacing 64
    map --at 3000,-12000 --spacing 8
    map --at -6442,-9660 --spacing 1
    sheet maps 3 640x640
}

make_terra() {
    map --world terra --seed 5 --at 0,0 --spacing 2048
    map --world terra --seed 5 --spacing 48
    map --world terra --seed 5 --spacing 4
    shot --world terra --seed 5 --size 1100x1100 --height 40 --hour 16
    sheet terra 2 800x800
}

# Shows a sketch in plain colours, the map of its world at this spacing, and a view with the remaining arguments.
example() {
    local file=docs/sketches/$1.geojson shapes
    shapes=$(jq -r --argjson cell "$2" '
        def pixel: "\(550 + .[0] / $cell),\(550 - .[1] / $cell)";
        {land: "#e9e4cf", plateau: "#d2a878", lake: "#7fb0d8", biome: "#6f9a5030", ridge: "#6b4a2e", peak: "#6b4a2e",
         volcano: "#c2452d", river: "#2f74b5", road: "#555555", town: "#111111", village: "#111111"} as $colours
        | .features[] | $colours[.properties.kind] as $colour | .geometry
        | if .type == "Point" then "stroke none fill \"\($colour)\" ellipse \(.coordinates | pixel) 13,13 0,360"
          elif .type == "LineString" then "fill none stroke \"\($colour)\" \(.coordinates | map(pixel) | [.[:-1], .[1:]] | transpose | map("line " + join(" ")) | join(" "))"
          else "stroke none fill \"\($colour)\" polygon \(.coordinates[0] | map(pixel) | join(" "))" end' "$file")
    count=$((count + 1))
    convert -size 1100x1100 xc:'#b9d3e6' -strokewidth 7 -draw "$shapes" "$scratch/$count.png"
    map --world "$file" --at 0,0 --spacing "$2"
    shot --world "$file" --size 700x700 "${@:3}"
}

make_sketches() {
    example island 16 --at 2800,-600 --height 1000 --look 42,-12 --hour 15
    example canyons 24 --at 1500,-1900 --height 30 --look 215,-12 --hour 16
    example fjords 32 --at 2000,-750 --height 30 --look 85,5 --hour 15
    sheet sketches 3 520x520
}

# The real window, on a display of its own.
Xvfb -displayfd 3 -screen 0 1280x720x24 -nolisten tcp 3>"$scratch/display" 2>/dev/null &
server=$!
trap 'kill "$server"; rm -rf "$scratch"' EXIT
until [ -s "$scratch/display" ]; do sleep 0.1; done
DISPLAY=:$(cat "$scratch/display")
export DISPLAY
unset WAYLAND_DISPLAY
export THALWEG_UI_LOG=$scratch/interface.jsonl

start_game() {
    env -C "$scratch" "$target/release/thalweg" --data-dir data "$@" &
    game=$!
    sleep 10
    xdotool search --name Thalweg windowfocus
}

snap() {
    count=$((count + 1))
    import -window root "$scratch/$count.png"
}

# Starts the game with the arguments after the first, and presses each of the keys in the first.
window() {
    local key
    start_game "${@:2}"
    for key in $1; do xdotool sleep 2 key "$key"; done
    sleep 8
    snap
    kill "$game"
    wait "$game"
}

# Clicks the control whose name begins with this text.
click() {
    local x y
    read -r x y < <(tail -n 1 "$THALWEG_UI_LOG" | jq -r --arg name "$1" \
        'first(.controls[] | select((.name | startswith($name)) and (.is_label | not))).pixels | "\(.[0] + 8) \(.[1] + 8)"')
    xdotool mousemove "$x" "$y" sleep 1 click 1 sleep 3
}

make_board() {
    install -D -t "$scratch/data/sketches" docs/sketches/island.geojson
    start_game
    click "New World"
    click "Draw a Map"
    click my-world
    xdotool key ctrl+a type island.geojson
    click Open
    sleep 5
    snap
    kill "$game"
    wait "$game"
    sheet board 1 1280x720
}

make_game() {
    window Return
    window m --save Tour --at -6442,-9735
    window v --save Tour --config low
    window "v F3" --seed 4 --set upload.bytes_per_frame=64KiB
    sheet game 2 800x450
}

make_expedition() {
    local trip=(--save Trip --config default --set graphics.render_scale=0.7) save view
    "$target/release/thalweg" fly --data-dir "$scratch/data" --headless --no-draw --speed 0 --seconds 0.1 \
        --save Trip --world wilds --seed 4 --mode expedition --length short
    save=$(echo "$scratch"/data/saves/*[Tt]rip*/save.json)
    for view in hut ruin; do
        read -ra view < <(jq -r --arg kind "$view" 'first(.expedition.journey.sites[] | select(.kind == $kind))
            | ((.yaw_deg + 20) * 0.017453) as $turn
            | "--at=\(.position[0] + 10 * ($turn | sin)),\(.position[2] - 10 * ($turn | cos)) --look=\(.yaw_deg + 200),0"' "$save")
        shot "${small[@]}" --save Trip "${view[@]}"
    done
    # Puts the player in a boat, a third of the way down the river.
    jq '.expedition.journey.course as $course | ($course | length / 3 | floor) as $at
        | .expedition |= (.pack = {boat: 1, flax: 4, flint: 2} | .journey.stage = "downstream") | .hour = 10
        | .player += {position: $course[$at], craft: "boat", third_person: true, landing: false, pitch_deg: -22,
            yaw_deg: (atan2($course[$at + 2][0] - $course[$at][0]; $course[$at][2] - $course[$at + 2][2]) / 0.017453)}' \
        "$save" >"$scratch/save.json"
    mv "$scratch/save.json" "$save"
    start_game "${trip[@]}"
    xdotool sleep 25 keydown w sleep 25
    snap
    for view in p m i; do
        xdotool keyup w key "$view" sleep 25
        snap
        xdotool key Escape sleep 3
    done
    kill "$game"
    wait "$game"
    sheet expedition 2 800x450
}

make_sculpting() {
    # The pauses let a software renderer keep up.
    start_game --save Hill --world plains --at 12192,9680 --config software --set game.day_minutes=0 --set graphics.render_scale=0.7 \
        --set view.detail=1.5 --set graphics.plant_distance_m=0 --set interface.hints=false
    xdotool key f keydown space sleep 2 keyup space sleep 2 mousemove_relative 0 100 key b click --repeat 6 --delay 200 4 sleep 2
    xdotool mousedown 1 sleep 1.8 mouseup 1 sleep 2 mousemove_relative -- 50 0 mousedown 1 sleep 0.6 mouseup 1 sleep 2
    xdotool mousemove_relative -- -38 -28 sleep 3
    snap
    xdotool key 4 mousedown 1 sleep 2.5 mouseup 1 sleep 4
    snap
    kill "$game"
    wait "$game"
    shot --size 1280x720 --save Hill --at 12110,9590 --look 40,10 --hour 16.5
    shot --size 1280x720 --save Hill --at 12400,10200 --height 110 --look 340,-6 --hour 16.5 --set view.fov_deg=35
    sheet sculpting 2 800x450
}

[ $# -gt 0 ] || set -- valley gallery living recipes maps terra wilds towns sketches board game expedition sculpting
for name in "$@"; do "make_$name"; done
