#!/usr/bin/env bash
# Sourced by check-platforms.sh: the Windows package under Wine, used as a player would.

fail() {
    echo "Failed under Wine: $1" >&2
    exit 1
}

# Waits until the command after the description succeeds. The limit only guards against a hang.
eventually() {
    local deadline=$((SECONDS + 180))
    until "${@:2}" &>/dev/null; do
        [ $SECONDS -lt $deadline ] || fail "this never happened: $1"
        sleep 0.2
    done
}

# Expects a status and a phrase of the command that follows them.
refuses() {
    local status=0 said
    said=$("${@:3}" 2>&1) || status=$?
    [[ $status == "$1" && $said == *"$2"* ]] || fail "${*:3} gave status $status and: $said"
}

# Starts a display and a fresh Windows in this folder, until the calling shell ends.
start_wine() {
    require "wine|wine wine64" "Xvfb|xvfb" "xdotool|xdotool" "jq|jq"
    mkdir -p "$1"
    Xvfb -displayfd 3 -screen 0 1400x900x24 -nolisten tcp -noreset 3>"$1/display" 2>/dev/null &
    wine_display_server=$!
    trap 'wineserver -k || true; wineserver -w; kill $(jobs -p) "$wine_display_server" 2>/dev/null || true' EXIT
    eventually "Xvfb starts" test -s "$1/display"
    DISPLAY=:$(cat "$1/display")
    export DISPLAY WINEPREFIX=$1/prefix WINEDEBUG=-all WINEDLLOVERRIDES="mscoree=;mshtml=;winemenubuilder.exe=" LC_ALL=C.UTF-8
    unset WAYLAND_DISPLAY
    mkdir "$WINEPREFIX"
    # Kept running, and started apart from any pipe: Wine's services would hold it open.
    wineserver --persistent &>/dev/null
    wine wineboot --init &>/dev/null </dev/null
    # Wine 8 lacks this part of Windows 10, from which Rust takes its random numbers.
    local library=$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll
    [ -e "$library" ] || x86_64-w64-mingw32-gcc-posix -shared -x c - -o "$library" -ladvapi32 <<'C'
unsigned char SystemFunction036(void *bytes, unsigned long count);
__declspec(dllexport) int ProcessPrng(void *bytes, unsigned long long count) { return SystemFunction036(bytes, count); }
C
}

# The game's own folder, where it goes without --data-dir.
data_folder() {
    echo "$WINEPREFIX"/drive_c/users/*/AppData/Roaming/thalweg/data
}

# Succeeds if the jq filter holds for the save.
save_has() {
    jq -e "$1" "$(data_folder)"/saves/*/save.json
}

has_screenshot() {
    compgen -G "$(data_folder)/screenshots/*.png"
}

window_named() {
    xdotool search --onlyvisible --name "$1"
}

check_play() {
    local quick=(--set game.autosave_s=0.1 --set graphics.render_scale=0.25)
    THALWEG_UI_LOG=interface.jsonl wine thalweg.exe --world plains --save "CON/Åre" "${quick[@]}" 2>play.txt &
    local game=$!
    eventually "the world is saved" save_has '.player.landing == false'
    # The loading screen, which ignores keys, goes on while the shaders compile.
    eventually "play begins" grep -q '"screen":"playing"' interface.jsonl
    refuses 1 "open in another running Thalweg" wine thalweg.exe fly --headless --save "CON/Åre"
    local from
    from=$(save_has '.player.position | [.[0], .[2]]')
    xdotool windowfocus --sync "$(window_named '^Thalweg$')" mousemove 600 400 click 1 keydown w
    eventually "W walks" save_has ".player.position | [.[0] - ${from}[0], .[2] - ${from}[1]] | map(. * .) | add > 9"
    xdotool keyup w key F2
    eventually "F2 takes a picture" has_screenshot
    xdotool key v
    eventually "V is saved" save_has .player.third_person
    xdotool key alt+F4
    eventually "Alt+F4 ends the game" test ! -d "/proc/$game"
    wait "$game" || fail "the game ended with: $(cat play.txt)"
    grep -q "OpenGL .* on llvmpipe" "$(data_folder)/thalweg.log" || fail "the log does not name the renderer"

    local left_at
    left_at=$(save_has '.player.position | [.[0], .[2]]')
    wine thalweg.exe fly --headless --speed 0 --seconds 1 --size 160x90 --save "CON/Åre" --report reopened.json --trace t.json
    jq -e "(.player.start | [.[0], .[2]]) == $left_at" reopened.json >/dev/null || fail "the save reopened elsewhere"
    jq -e '.peak_rss_bytes > 5e7' reopened.json >/dev/null || fail "the report has no peak_rss_bytes"
    grep -qF '"cat":"gpu"' t.json || fail "the trace has no GPU zones"
}

check_pictures() {
    wine thalweg.exe shot --save "CON/Åre" --config default --size 320x180 --out "vue d’été.png"
    [ "$(stat -c %s "vue d’été.png")" -gt 30000 ] || fail "the picture is blank"
    wine thalweg.exe tune --world blocks --seconds 0.1 --no-draw --set view.distance_m=100 --out tuned.toml >/dev/null
    wine thalweg-tools.exe check --config tuned.toml >/dev/null
}

check_files() {
    local export=(wine thalweg-tools.exe export --world endless --at "0,0" --size 129 --spacing 8)
    # Past 260 characters, and written twice, so that it replaces files too.
    local deep
    deep=$(printf 'a-folder-with-a-long-name/%.0s' {1..12})
    "${export[@]}" --tile 65 --out "$deep/land.r16" &>/dev/null || fail "a long path was refused"
    "${export[@]}" --tile 65 --out "$deep/land.r16" --layers water --overwrite &>/dev/null || fail "nothing was replaced"
    "${export[@]}" --tile 65 --out piped/land.r16 --layers water 2>&1 | head -n 1 || fail "a closed pipe was an error"
    diff -r "$deep" piped || fail "a closed standard error stopped the export"
    "${export[@]}" --format f32 --out NUL >/dev/null
    refuses 2 "for a device" "${export[@]}" --out aux.png
    refuses 2 "allows no ':'" "${export[@]}" --out land:2.png

    # cmd holds the file open, without sharing it, for as long as `probe` waits for input.
    mkfifo input
    wine cmd /c "thalweg-tools.exe probe > held.f32" <input &
    local holder=$!
    exec 4>input
    eventually "the file is held" test -e held.f32
    refuses 1 "close any program that has it open" "${export[@]}" --out held.f32 4>&-
    exec 4>&-
    wait "$holder"
    "${export[@]}" --out held.f32 >/dev/null
    if compgen -G '.thalweg-draft-*'; then fail "a draft was left behind"; fi
}

# `start` gives the game a console of its own, as Explorer does.
check_double_click() {
    wine start thalweg.exe --config missing.toml &>/dev/null </dev/null
    eventually "the error shows in a box" window_named "Thalweg has stopped"
    grep -q "cannot read missing.toml" "$(data_folder)/thalweg.log" || fail "the error is not in the log"
}

# Windows gives a console to a program of subsystem 3, and none to one of subsystem 2.
check_launcher() {
    local program
    for program in thalweg.exe thalweg-tools.exe "Play Thalweg.exe"; do
        wrestool --list --type=group_icon "$program" | grep -q group_icon || fail "$program has no icon"
    done
    grep -qaF 'consoleAllocationPolicy' thalweg.exe || fail "the game has no manifest"
    [[ $(x86_64-w64-mingw32-objdump -p "Play Thalweg.exe") == *"(Windows GUI)"* ]] || fail "the launcher opens a console"
    wine start /unix "$PWD/Play Thalweg.exe" --config "absent too.toml" &>/dev/null </dev/null
    eventually "the launcher starts the game" grep -q "cannot read absent too.toml" "$(data_folder)/thalweg.log"
}

check_gpu_request() {
    local symbol exported
    exported=$(x86_64-w64-mingw32-objdump -p thalweg.exe)
    for symbol in NvOptimusEnablement AmdPowerXpressRequestHighPerformance; do
        [[ $exported == *"$symbol"* ]] || fail "$symbol is not exported"
    done
}

check_c_example() {
    local compile=(x86_64-w64-mingw32-gcc-posix -static -Iinclude examples/walk.c)
    "${compile[@]}" lib/libthalweg.dll.a -o lib/walk.exe
    "${compile[@]}" lib/libthalweg.a -lntdll -luserenv -lws2_32 -ldbghelp -o walk.exe
    wine lib/walk.exe || fail "the example does not run with thalweg.dll"
    wine walk.exe || fail "the example does not run with the static library"
}

# The argument is the unpacked package.
check_under_wine() (
    cd "$1" || exit
    export THALWEG_GL_DEBUG=1
    for step in check_gpu_request check_play check_pictures check_files check_double_click check_launcher check_c_example; do
        echo "Under Wine: ${step#check_}" >&2
        "$step"
    done
)
