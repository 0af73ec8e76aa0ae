# What ./run installs, and how. Names differ among the releases of Debian and Ubuntu, so A|B is the first that apt has,
# and a name that ends in ? is skipped where there is no such package.

program_packages=(
    g++ cmake ninja-build 'pkgconf|pkg-config' libeigen3-dev libhwy-dev libtbb-dev libopencv-core-dev libopencv-imgproc-dev
    qt6-base-dev 'qt6-svg-dev|libqt6svg6-dev' 'qt6-svg-plugins?' qt6-image-formats-plugins qt6-qpa-plugins
    'libgl-dev|libgl1-mesa-dev' libqcustomplot-dev
    libexiv2-dev libgif-dev liblcms2-dev libtiff-dev 'libturbojpeg0-dev|libturbojpeg-dev' zlib1g-dev
    libheif-dev 'libheif-plugin-libde265?' 'libheif-plugin-dav1d|libheif-plugin-aomdec?'
    libmatio-dev libhdf5-dev libzip-dev 'fonts-inter?' 'mate-backgrounds?'
    python3-dev pybind11-dev
)
[ -z "${WAYLAND_DISPLAY-}" ] || program_packages+=(qt6-wayland)
python_packages=(python3-numpy python3-scipy)
test_packages=("${python_packages[@]}" python3-pytest python3-pandas locales git
    'libheif-plugin-x265?' 'libheif-plugin-aomenc?')
lint_packages=("${python_packages[@]}" mypy libbenchmark-dev)
package_packages=(dpkg-dev file)
screenshot_packages=(xvfb xauth xdotool imagemagick)
bench_packages=(libbenchmark-dev python3-pot python3-pil python3-opencv libopenblas0-pthread time)

say() { echo "run: $*" >&2; }

has_apt() { command -v apt-get >/dev/null; }

is_installed() { [[ $(dpkg-query -W -f ' ${db:Status-Status}' "$1" 2>/dev/null) == *' installed'* ]]; }

as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi; }

update_lists() {
    [ -z "${lists_updated-}" ] || return 0
    lists_updated=yes
    as_root apt-get update -qq >&2 || say "the package lists could not all be updated; trying with what there is"
}

is_offered() { [[ $(LC_ALL=C apt-cache policy "^${1//+/[+]}\$" 2>/dev/null) =~ Candidate:\ [0-9] ]]; }

# first_that TEST A|B|...: prints the first name that passes.
first_that() {
    local names name
    IFS='|' read -ra names <<<"${2%\?}"
    for name in "${names[@]}"; do
        if "$1" "$name"; then
            echo "$name"
            return
        fi
    done
    return 1
}

# need PACKAGE...: what apt does not have is noted in the build folder, so that later runs do not ask again.
need() {
    if ! has_apt; then
        [ -e "$build/CMakeCache.txt" ] || say "there is no apt here, so install the equivalents of: $*"
        return
    fi
    local absent=$build/packages-not-offered chosen=() wanted name
    for wanted in "$@"; do
        if first_that is_installed "$wanted" >/dev/null || grep -qsxF "$wanted" "$absent"; then
            continue
        fi
        update_lists
        if name=$(first_that is_offered "$wanted"); then
            chosen+=("$name")
        elif [[ $wanted != *\? ]]; then
            say "apt has no ${wanted//|/ or }; going on, in case it is installed some other way"
        elif is_offered bash-doc; then # the lists are there, so the answer will last
            mkdir -p "$build" && echo "$wanted" >>"$absent"
        fi
    done
    [ ${#chosen[@]} -gt 0 ] || return 0
    say "installing ${chosen[*]}"
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${chosen[@]}" >&2
}

# Sets llvm to the suffix of LLVM's tools. The sources follow version 22, and older ones lint slowly and lay out a few
# lines differently.
choose_llvm() {
    llvm=-22
    if command -v "clang-tidy$llvm" >/dev/null; then
        return
    fi
    has_apt && update_lists
    llvm=$(first_that is_offered "$(seq -s '|' -f 'clang-tidy-%g' 22 -1 14)") || llvm=clang-tidy
    llvm=${llvm#clang-tidy}
}
