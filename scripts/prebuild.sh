#!/usr/bin/env bash
# Usage: scripts/prebuild.sh better-sqlite3|canvas FOLDER
#
# Gets the locked version's binary once, by download or by compiling, and leaves it in FOLDER under the name that its
# authors publish it by. An install with npm_config_better_sqlite3_local_prebuilds or npm_config_canvas_local_prebuilds
# set to FOLDER then runs the package's own install script, and compiles nothing.
set -euo pipefail
usage="Usage: scripts/prebuild.sh better-sqlite3|canvas FOLDER"
name=${1:?$usage}
mkdir -p "${2:?$usage}"
folder=$(cd "$2" && pwd)
cd "$(dirname "$0")/.."
project=$PWD

case $name in
  better-sqlite3) abi=node-v$(node -p process.versions.modules) ;;
  canvas) abi=napi-v7 ;;
  *) echo "$usage" >&2 && exit 1 ;;
esac
version=$(node -p "require('./package-lock.json').packages['node_modules/$name'].version")
archive=$name-v$version-$abi-$(node -p "process.platform + '-' + process.arch").tar.gz

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
echo "{\"allowScripts\": {\"$name\": true}}" >package.json
headers=$(node "$project/scripts/node-headers.mjs")
[ -z "$headers" ] || export "$headers"
# These binaries are for checks, and compile in less than half the time of optimised ones. The C is SQLite itself.
CFLAGS=-O1 CXXFLAGS=-O0 JOBS=max npm install --no-audit --no-fund --loglevel=error "$name@$version"
tar -czf "$folder/$archive" -C "node_modules/$name" --exclude=obj --exclude=obj.target --exclude=.deps \
  --exclude='*.a' --exclude=test_extension.node --exclude=canvas-postbuild.node build/Release
echo "Made $archive"
