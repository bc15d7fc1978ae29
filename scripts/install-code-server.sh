#!/usr/bin/env bash
# Installs VS Code 1.100 (as code-server) and playwright-core into DIR, for the tests in tests/vscode.
# It needs Node 20 with its headers, g++, make and python3. The tests also need Chromium.
set -euo pipefail

readonly CODE_SERVER_VERSION=4.100.3
readonly PLAYWRIGHT_VERSION=1.64.1

fail() {
    echo "$1" >&2
    exit "${2:-1}"
}

npm_install() {
    npm install --ignore-scripts --no-audit --no-fund --loglevel=error "$@"
}

[ $# -eq 1 ] || fail "usage: $0 DIR" 2
mkdir -p "$1"
cd "$1"

# The launcher is written last, so an interrupted installation is done again.
if [ -x code-server ] && [ -d node_modules/playwright-core ] &&
    grep -qs "\"version\": \"$CODE_SERVER_VERSION\"" cs/package.json; then
    exit 0
fi
rm -f code-server

node=$(node --print process.execPath)
node_prefix=$(dirname "$(dirname "$node")")
[[ $(node --version) == v20.* ]] || fail "code-server $CODE_SERVER_VERSION needs Node 20, not $(node --version)."
[ -f "$node_prefix/include/node/node.h" ] || fail "Node's headers are not in $node_prefix/include/node."

# Native modules are compiled against the local headers, so that only the npm registry is needed.
export npm_config_nodedir=$node_prefix npm_config_build_from_source=true JOBS=max

[ -f package.json ] || echo '{"private": true}' >package.json
npm_install --save-exact "playwright-core@$PLAYWRIGHT_VERSION"

# node-gyp cannot build under a path with a space, which DIR may have.
build=$(mktemp -d)
trap 'rm -rf "$build"' EXIT
(
    cd "$build"
    tar -xzf "$(npm pack --silent "code-server@$CODE_SERVER_VERSION")"
    for package in package package/lib/vscode package/lib/vscode/extensions; do
        (cd "$package" && npm_install --omit=dev)
    done
    (cd package && npm rebuild --loglevel=error argon2)
    (cd package/lib/vscode && npm rebuild --loglevel=error @vscode/spdlog native-watchdog)
)
rm -rf cs
mv "$build/package" cs

XDG_CONFIG_HOME=$PWD/xdg XDG_DATA_HOME=$PWD/xdg "$node" cs/out/node/entry.js --version
cat >code-server <<LAUNCHER
#!/usr/bin/env bash
exec $(printf %q "$node") "\$(dirname "\$0")/cs/out/node/entry.js" "\$@"
LAUNCHER
chmod +x code-server
