#!/usr/bin/env bash
# Draws the programs' icon, a river in its valley, and writes each copy of it.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/setup.sh"

require "convert|imagemagick|ImageMagick|imagemagick"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

convert -size 1024x1024 'gradient:#2c5c9c-#ffd9a0' -alpha set \
    -fill '#eef2f8' -draw 'polygon 150,520 420,170 560,350 680,240 920,520' \
    -fill '#66708c' -draw 'polygon 0,560 300,326 380,380 450,310 560,400 660,340 740,390 790,368 1024,560 1024,1024 0,1024' \
    -fill '#3c6632' -draw "path 'M 1024,400 C 820,430 680,540 500,590 L 400,1024 1024,1024 Z'" \
    -fill '#6a923e' -draw "path 'M 0,430 C 200,440 380,540 540,590 C 560,700 700,800 640,1024 L 0,1024 Z'" \
    -fill '#9fdcff' -draw "path 'M 520,580 C 680,640 300,700 400,790 C 470,850 420,930 250,1024 L 680,1024
        C 780,900 640,820 560,770 C 470,710 770,650 548,578 Z'" \
    \( -size 1024x1024 xc:none -fill white -draw 'roundrectangle 24,24 999,999 190,190' \) -compose dst-in -composite \
    "$scratch/icon.png"
convert "$scratch/icon.png" -resize 64x64 -strip PNG32:game/src/display/icon.png
convert "$scratch/icon.png" -strip -define icon:auto-resize=256,48,32,16 game/windows/thalweg.ico
cp game/windows/thalweg.ico tools/windows
