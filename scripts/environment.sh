# Sourced by run and test: makes .venv, and installs into it whenever pyproject.toml has changed.

root=$(cd "$(dirname "$0")/.." && pwd)
venv="$root/.venv"

fail() {
    echo "$(basename "$0"): $1" >&2
    exit 2
}

# Installs whichever of these Debian packages are missing. It asks first, unless run as root.
install_debian_packages() {
    command -v apt-get >/dev/null && command -v dpkg-query >/dev/null || return 0
    missing=""
    for package in "$@"; do
        dpkg-query -W -f='${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' || missing="$missing $package"
    done
    [ -n "$missing" ] || return 0
    sudo=""
    if [ "$(id -u)" != 0 ]; then
        answer=n
        if [ -t 0 ]; then
            printf 'Install%s with sudo apt-get? [y/N] ' "$missing" >&2
            read -r answer || true
        fi
        case $answer in
            [yY]*) sudo=sudo ;;
            *) echo "Going on without:$missing" >&2; return 0 ;;
        esac
    fi
    $sudo apt-get update -qq >&2
    # shellcheck disable=SC2086
    $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing >&2
}

find_python() {
    for candidate in ${PYTHON:-python3 python3.13 python3.12 python3.11 python}; do
        if "$candidate" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            echo "$candidate"
            return 0
        fi
    done
    return 1
}

# Sets $python to the environment's interpreter, with the project and these extras installed.
prepare_environment() {
    python="$venv/bin/python"
    case $(uname) in MINGW* | MSYS*) python="$venv/Scripts/python" ;; esac
    stamp="$venv/installed-$1"
    wanted="$root $(cksum <"$root/pyproject.toml")"
    [ -x "$python" ] && [ "$(cat "$stamp" 2>/dev/null)" = "$wanted" ] && return 0

    if ! "$python" -m pip --version >/dev/null 2>&1; then
        system_python=$(find_python) || fail "Python 3.11 or later is needed. Install it, or name it in PYTHON."
        "$system_python" -c 'import ensurepip' 2>/dev/null || install_debian_packages python3-venv
        "$system_python" -m venv --clear "$venv" || fail "cannot make $venv. On Debian or Ubuntu, install python3-venv."
    fi
    echo "Installing into $venv ..." >&2
    (cd "$root" && "$python" -m pip install --quiet --disable-pip-version-check --prefer-binary -e ".[$1]") >&2 ||
        fail "the installation failed. pip's message is above."
    echo "$wanted" >"$stamp"
}
