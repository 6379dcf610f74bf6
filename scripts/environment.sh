# Sourced by scripts/run and scripts/test: makes .venv, and sees to what Qt needs from the system.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
venv="$root/.venv"

# Each library that Qt loads on Linux, with the Debian package that holds it.
QT_LIBRARIES="
libEGL.so.1=libegl1 libGL.so.1=libgl1 libglib-2.0.so.0=libglib2.0-0 libdbus-1.so.3=libdbus-1-3
libfontconfig.so.1=libfontconfig1 libX11-xcb.so.1=libx11-xcb1 libxkbcommon.so.0=libxkbcommon0
libxkbcommon-x11.so.0=libxkbcommon-x11-0 libxcb-cursor.so.0=libxcb-cursor0 libxcb-icccm.so.4=libxcb-icccm4
libxcb-image.so.0=libxcb-image0 libxcb-keysyms.so.1=libxcb-keysyms1 libxcb-randr.so.0=libxcb-randr0
libxcb-render-util.so.0=libxcb-render-util0 libxcb-shape.so.0=libxcb-shape0 libxcb-shm.so.0=libxcb-shm0
libxcb-sync.so.1=libxcb-sync1 libxcb-xfixes.so.0=libxcb-xfixes0 libxcb-xkb.so.1=libxcb-xkb1
"

find_python() {
    local candidate
    for candidate in ${PYTHON:-} python3 python3.13 python3.12 python3.11 python; do
        if "$candidate" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            echo "$candidate"
            return
        fi
    done
    echo "EDT Workbench needs Python 3.11 or newer. Install it, or name it in PYTHON." >&2
    return 1
}

missing_packages() {
    local pair known
    known=$(PATH="$PATH:/sbin:/usr/sbin" ldconfig -p)
    for pair in $QT_LIBRARIES; do
        [[ $known == *"${pair%=*} "* ]] || echo "${pair#*=}"
    done
    command -v fc-list >/dev/null || echo fontconfig
    [ -n "$(fc-list :lang=zh-cn 2>/dev/null)" ] || echo fonts-noto-cjk
    [ -n "$(fc-list :lang=ar 2>/dev/null)" ] || echo fonts-dejavu-core
    "$1" -c 'import ensurepip' 2>/dev/null || echo python3-venv
}

install_packages() {
    if ! command -v apt-get >/dev/null; then
        echo "The window needs your system's equivalents of these Debian packages: $*" >&2
    elif [ "$(id -u)" = 0 ]; then
        echo "Installing $*" >&2
        apt-get update -qq
        DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "$@" >/dev/null
    else
        printf 'Some system packages are missing. Install them, then run this again:\n\n' >&2
        printf '    sudo apt-get update && sudo apt-get install %s\n\n' "$*" >&2
        return 1
    fi
}

# Takes the extras to install, such as "[dev]". Does nothing if they are there and pyproject.toml is unchanged.
prepare_environment() {
    local python missing stamp="$venv/installed${1:-}"
    python=$(find_python)
    if [ "$(uname)" = Linux ]; then
        missing=$(missing_packages "$python")
        # shellcheck disable=SC2086 # one word for each package
        [ -z "$missing" ] || install_packages $missing
    fi
    [ -x "$venv/bin/pip" ] || "$python" -m venv "$venv"
    if ! cmp -s "$root/pyproject.toml" "$stamp"; then
        echo "Installing EDT Workbench into .venv. This takes a minute or two, once." >&2
        "$venv/bin/python" -m pip install --quiet --disable-pip-version-check --editable "$root${1:-}"
        cp "$root/pyproject.toml" "$stamp"
    fi
}
