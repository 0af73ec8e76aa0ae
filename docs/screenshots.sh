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

"$otlab" sweep --example shapes --vary method=sinkhorn,bdrs,v-ieppa,ipot --set beta=0.03 --tol 5e-4 --out shapes >/dev/null
"$otlab" shapes/workspace.otlab &
window=$(xdotool search --sync --onlyvisible --name 'workspace.*OT Lab')
read -r width height < <(xdotool getdisplaygeometry)
xdotool windowmove "$window" 0 0 windowsize "$window" "$width" "$height" windowfocus "$window" mousemove "$width" 0
take transport
take color ctrl+2
take barycenter ctrl+3
take generator ctrl+4 ctrl+r
take studies ctrl+5 Tab Down ctrl+r
