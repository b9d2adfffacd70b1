#!/bin/sh
# Sourced by the benchmarks: installs their npm packages and builds the server, if need be.
cd "$(dirname "$0")/.." || exit
[ -z "$(find package-lock.json -newer node_modules/.package-lock.json 2>&1)" ] || npm ci --silent
./latchkey help >/dev/null
