#!/usr/bin/env bash
# screenshots.sh PROGRAM: retakes docs/images from the real window, with generated data alone.
# ./run screenshots calls it under Xvfb.
set -euo pipefail
otlab=$1
images=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)/images
scratch=$(mktemp -d)
trap 'kill $(jobs -p) 2>/dev/null; rm -rf "$scratch"' EXIT
cd "$scratch"
# Without the system's data folders, the Color page falls back on its generated scenes.
export XDG_CONFIG_HOME=$scratch XDG_DATA_HOME=$scratch XDG_DATA_DIRS=$scratch XDG_RUNTIME_DIR=$scratch

# take NAME KEY...: presses the keys, a second apart, and saves the window once it has come to rest.
take() {
    local key before=
    for key in "${@:2}"; do
        xdotool key "$key"
        sleep 1
    done
    until import -window root -strip "$images/$1.png" && [ "$(md5sum <"$images/$1.png")" = "$before" ]; do
        before=$(md5sum <"$images/$1.png")
        sleep 1
    done
}

# show ARGUMENT...: opens the window over the whole screen, in place of the last one.
show() {
    local window width height
    [ -z "${shown-}" ] || { kill "$shown" && wait "$shown"; } || true
    rm -rf otlab
    "$otlab" "$@" &
    shown=$!
    window=$(xdotool search --sync --onlyvisible --name 'OT Lab' | tail -1)
    read -r width height < <(xdotool getdisplaygeometry)
    xdotool windowmove "$window" 0 0 windowsize "$window" "$width" "$height" windowfocus "$window" mousemove "$width" 0
    sleep 2
}

press() {
    xdotool mousemove "$1" "$2" click 1 sleep 0.7 mousemove 1400 0
}

# film COUNT [COMMAND...]: adds frames to the animation, each after the command.
film() {
    for _ in $(seq "$1"); do
        "${@:2}"
        import -window root "frame$((++frames + 1000)).miff"
    done
}

frames=0
show
xdotool key alt+x Return
film 28 sleep 0.1
xdotool mousemove 680 715 mousedown 1
film 8 xdotool mousemove_relative -- 7 -18 sleep 0.15
film 8 xdotool mousemove_relative -- 7 18 sleep 0.15
xdotool mouseup 1
film 10 sleep 0.1
convert -delay 14 frame*.miff -resize 1100x +dither +map -fuzz 1.5% -layers optimize "$images/live.gif"

# The jobs of first-steps.md, done as it says.
show
take compare
press 286 356
press 150 382
xdotool type Sinkhorn
take compare Return ctrl+r
xdotool keydown ctrl mousemove 980 540 click 1 keyup ctrl mousemove 1400 0
take compare

show "$images"/../data/{before,after}.csv
press 220 273
xdotool key Down Return mousemove 1400 0
take distance ctrl+r

show "$images"/../data/{depots,stores}.csv
take shipments

"$otlab" sweep --example shapes --vary method=sinkhorn,bdrs,v-ieppa,ipot --set beta=0.03 --tol 5e-4 --out shapes >/dev/null
show shapes/workspace.otlab
take transport
take color ctrl+2
take barycenter ctrl+3
take generator ctrl+4 ctrl+r
take studies ctrl+5 Tab Down ctrl+r
take distances ctrl+6
xdotool key ctrl+1 sleep 1 mousemove 819 77 click 1 sleep 1
xdotool key e sleep 3
import -window "$(xdotool search --onlyvisible --name '^Export' | tail -1)" -strip "$images/figure.png"
