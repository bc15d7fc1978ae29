# shellcheck shell=bash
# What the scripts share. They run from the project's root.

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit

fail() {
    echo "error: $1" >&2
    exit 1
}

has() {
    command -v "$1" >/dev/null
}

# The folder into which cargo builds.
target_folder() {
    local folder=${CARGO_TARGET_DIR:-target}
    mkdir -p "$folder"
    (cd "$folder" && pwd)
}

# Installs Debian packages.
install_packages() {
    local as_root=()
    [ "$(id -u)" = 0 ] || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "$@" >/dev/null
}

# need COMMAND PACKAGE...: installs the Debian packages if the command is missing.
need() {
    local wanted=$1
    shift
    has "$wanted" && return
    has apt-get || fail "\`$wanted\` is needed; install it with your package manager."
    install_packages "$@"
}

# Installs a folder's npm packages, unless they are those of its lock file already.
npm_packages() {
    has npm || fail "Node.js 20 and npm are needed."
    [ "$1/node_modules/.package-lock.json" -nt "$1/package-lock.json" ] ||
        (cd "$1" && npm ci --no-audit --no-fund --loglevel=error)
}

has cargo || fail "Rust 1.95 or later is needed; install it with rustup."
