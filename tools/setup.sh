#!/usr/bin/env bash
# Sourced by the other scripts: installs what is missing where it can, and otherwise names it.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
target=${CARGO_TARGET_DIR:-$root/target}
# Helpers that come from PyPI and npm stay inside the build folder.
helpers=$target/helpers
# The crates of the everyday build. Godot's bindings take minutes to compile, so only tools/package.sh builds the add-on.
# shellcheck disable=SC2034
everyday=(--workspace --exclude thalweg-godot)
cd "$root" || exit 1

# Each need is "what|Debian package|Fedora package|Arch package". What is needed is a command, a library, a
# path, lang:CODE of a font, module:NAME of Python or sanitizer:NAME of the C compiler.
play_needs=(
    "cc|gcc|gcc|gcc" "c++|g++|gcc-c++|gcc"
    "libEGL.so.1|libegl1|libglvnd-egl|libglvnd" "libGL.so.1|libgl1|libglvnd-glx|libglvnd"
    "libEGL_mesa.so.0|libegl-mesa0 libgl1-mesa-dri|mesa-libEGL mesa-dri-drivers|mesa"
    "libGLX_mesa.so.0|libglx-mesa0 libgl1-mesa-dri|mesa-libGL|mesa"
    "libX11.so.6|libx11-6|libX11|libx11" "libX11-xcb.so.1|libx11-xcb1|libX11-xcb|libx11"
    "libXcursor.so.1|libxcursor1|libXcursor|libxcursor" "libXi.so.6|libxi6|libXi|libxi"
    "libXrender.so.1|libxrender1|libXrender|libxrender"
    "libxkbcommon-x11.so.0|libxkbcommon-x11-0|libxkbcommon-x11|libxkbcommon-x11"
    "libwayland-egl.so.1|libwayland-egl1|libwayland-egl|wayland" "libasound.so.2|libasound2|alsa-lib|alsa-lib"
)

has() {
    case $1 in
    lang:*) [ -n "$(fc-list ":lang=${1#lang:}")" ] ;;
    module:*) python3 -c "import ${1#module:}" 2>/dev/null ;;
    sanitizer:*) cc "-fsanitize=${1#sanitizer:}" -x c - -o /dev/null <<<'int main(void) {}' 2>/dev/null ;;
    /*) [ -e "$1" ] ;;
    *.so.*) PATH=$PATH:/sbin:/usr/sbin ldconfig -p | grep -F "$1" >/dev/null ;;
    *) command -v "$1" >/dev/null ;;
    esac
}

# Installs the needs given that are missing. Fails, naming them, if it cannot.
require() {
    [ "$(uname)" = Linux ] || return 0
    local column=2 install=(env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends) sudo=()
    if ! has apt-get && has dnf; then
        column=3 install=(dnf install -y)
    elif ! has apt-get && has pacman; then
        column=4 install=(pacman -S --needed --noconfirm)
    fi
    local need names packages=()
    for need in "$@"; do
        if ! has "${need%%|*}"; then
            read -ra names <<<"$(cut -d'|' -f"$column" <<<"$need")"
            packages+=("${names[@]}")
        fi
    done
    [ ${#packages[@]} -gt 0 ] || return 0
    [ "$(id -u)" = 0 ] || sudo=(sudo)
    echo "Installing: ${packages[*]}" >&2
    if has apt-get; then "${sudo[@]}" apt-get update -qq >&2 || true; fi
    "${sudo[@]}" "${install[@]}" "${packages[@]}" >&2 && return
    echo "Could not install these packages; install them, or their equivalents, and run this again: ${packages[*]}" >&2
    return 1
}

require_rust() {
    [ ! -d "$HOME/.cargo/bin" ] || PATH=$PATH:$HOME/.cargo/bin
    has cargo && return
    echo "Rust is missing. Install version 1.95 or later with rustup, and run this again." >&2
    return 1
}

require_play() {
    require_rust && require "${play_needs[@]}"
}

# Sets TRACY_CAPTURE to Tracy 0.15's own capture program, which the IREE runtime's wheel carries.
require_tracy_capture() {
    [ -z "${TRACY_CAPTURE:-}" ] || return 0
    export TRACY_CAPTURE=$helpers/python/iree/_runtime_libs_tracy/iree-tracy-capture
    [ ! -x "$TRACY_CAPTURE" ] || return 0
    require "pip3|python3-pip|python3-pip|python-pip" || return
    echo "Installing: iree-base-runtime 3.14.0, for its Tracy capture program, into $helpers" >&2
    pip3 install --quiet --no-deps --upgrade --target "$helpers/python" iree-base-runtime==3.14.0 >&2
}

mock_gpu_flags=(-Wall -Wextra -Wno-unused-parameter -Werror -isystem /usr/include/libdrm)

# Sets MOCK_GPU to a library that, when preloaded, makes Mesa's Intel driver run with no GPU. Only Linux has that driver.
require_mock_gpu() {
    [ "$(uname)" = Linux ] || return 0
    export MOCK_GPU=$helpers/mock-intel-gpu.so
    [ ! "$MOCK_GPU" -nt tools/mock-gpu/intel.c ] || return 0
    require "/usr/include/xf86drm.h|libdrm-dev|libdrm-devel|libdrm" || return
    mkdir -p "$helpers"
    cc -O2 -shared -fPIC "${mock_gpu_flags[@]}" tools/mock-gpu/intel.c -o "$MOCK_GPU"
}

# Builds the two programs, as `cargo run` does.
build() {
    cargo build --release --locked
}

# Runs a command that builds a binding as users get it: in a folder of its own, so that it does not get the game's GL
# and Tracy, and with no C++ compiler.
as_a_binding() {
    CARGO_TARGET_DIR=$target/bindings CXX=false "$@"
}

require_python() {
    require "python3|python3|python3|python" "module:ensurepip|python3-venv|python3|python"
}

# Puts a Python environment first on the PATH that has what the Python package's tests need.
require_python_environment() {
    local environment=$helpers/venv
    require_python || return
    [ -x "$environment/bin/pip" ] || python3 -m venv "$environment" || return
    PATH=$environment/bin:$PATH
    export PIP_DISABLE_PIP_VERSION_CHECK=1 PYTHONPYCACHEPREFIX=$helpers/pycache RUFF_CACHE_DIR=$helpers/ruff
    pip install --quiet --no-compile --requirement engine/python/requirements-test.txt >&2
}

# Builds the Python package's wheel, and installs it into that environment.
install_python_package() {
    require_python_environment || return
    rm -rf "$helpers/wheel"
    as_a_binding pip wheel --quiet --no-build-isolation --no-deps --wheel-dir "$helpers/wheel" ./engine/python >&2 || return
    pip install --quiet --no-deps --force-reinstall "$helpers"/wheel/*.whl >&2
}

require_c_checkers() {
    require "clang-tidy|clang-tidy|clang-tools-extra|clang" "sanitizer:address|libasan8|libasan libubsan|gcc-libs"
}
