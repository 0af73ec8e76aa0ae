#!/usr/bin/env bash
# use.sh installed|fetched SOURCE BUILD: uses OT Lab from outside its checkout, as others would.
set -euo pipefail
way=$1 source=$2 build=$3
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# consume OPTION...: builds and runs the ten-line program where Qt cannot be found.
consume() {
    cp -r "$source/tests/package/consumer" .
    cmake -S consumer -B built -G Ninja -DCMAKE_DISABLE_FIND_PACKAGE_Qt6=ON --no-warn-unused-cli "$@"
    cmake --build built --parallel "$(nproc)"
    built/consumer | grep -E '^converged 4(\.000[0-9]*)?$'
}

run_every_command() {
    unset DISPLAY WAYLAND_DISPLAY
    export XDG_CONFIG_HOME=$scratch/home XDG_CACHE_HOME=$scratch/home PATH=$scratch/prefix/bin:$PATH
    printf '1\n3\n0\n' >a.csv
    printf '0\n1\n3\n' >b.csv
    otlab solve --example shapes --heatmap plan.png --plot gap.png --save work.otlab
    otlab color plan.png --like gap.png -o graded.jpg
    otlab sweep a.csv b.csv --vary method=exact,ipot --out sweep
    otlab study unbalanced-inertia --quick --out study
    otlab barycenter a.csv b.csv -o between.csv
    otlab fit a.csv --steps 5 -o samples.csv
    otlab methods >methods.txt
    for command in $(otlab --help | sed -n '/^Commands/,/^$/s/^  \([a-z]*\) .*/\1/p'); do
        gzip -cd prefix/share/man/man1/otlab.1.gz | grep -E "^\.BI? $command( |$)"
    done
    ls prefix/share/{applications/otlab.desktop,mime/packages/otlab.xml,icons/hicolor/scalable/apps/otlab.svg}
}

if [ "$way" = installed ]; then
    cmake --install "$build" --prefix prefix >installed.txt
    consume "-DCMAKE_PREFIX_PATH=$scratch/prefix"
    run_every_command
else
    # A repository of the files as they are now, whether or not they have been committed.
    git init -q -b main repository
    cp -r "$source"/{CMakeLists.txt,cmake,solver} repository
    git -C repository add .
    git -C repository -c user.name=test -c user.email= -c commit.gpgsign=false commit -q --no-verify -m snapshot
    consume "-DOTLAB_REPOSITORY=file://$scratch/repository" -DCMAKE_BUILD_TYPE=None
fi
