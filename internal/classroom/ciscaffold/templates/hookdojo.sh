#!/usr/bin/env bash
# Runs hookdojo with the given arguments, installing Go if need be.
#   HOOKDOJO_STATE  the folder for Go and the caches; keep it to save time
#   HOOKDOJO_GZ     the compressed binary, if it is not beside this script
set -euo pipefail
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)

# Status 1 would mean that the student's work failed, so every fault here is a 2.
scratch='' status=2
trap 'rm -rf "$scratch"; exit "$status"' EXIT
fail() { echo "hookdojo.sh: $*" >&2; exit; }

[ "$(uname -sm)" = "Linux x86_64" ] || fail "this set-up is for Linux on x86-64, and this machine is $(uname -sm)."
state=${HOOKDOJO_STATE:-$here/.state}
mkdir -p "$state"
state=$(cd "$state" && pwd)
scratch=$(mktemp -d "$state/run.XXXXXX")

# Graders often run with no HOME, and Go then has nowhere to cache.
export HOME=${HOME:-$state}
export GOCACHE=${GOCACHE:-$state/go-build} HOOKDOJO_CACHE=${HOOKDOJO_CACHE:-$state/cache}
export GOMODCACHE=${GOMODCACHE:-$state/modules} GOTOOLCHAIN=local

suitable() {
  local version oldest=go<% .OldestGo %>
  version=$(cd / && "$1" env GOVERSION 2>/dev/null) || return
  [[ $version == go* && $(printf '%s\n' "$oldest" "$version" | sort -V | sed -n 1p) == "$oldest" ]]
}

install_go() {
  local archive=go<% .GoVersion %>.linux-amd64.tar.gz
  echo "hookdojo.sh: installing $archive" >&2
  curl --fail --silent --show-error --location --retry 3 --output "$scratch/$archive" "https://go.dev/dl/$archive" ||
    fail "cannot download Go. Put Go <% .OldestGo %> or newer on PATH."
  [ "$(sha256sum <"$scratch/$archive")" = "<% .GoChecksum %>  -" ] ||
    fail "$archive does not have the expected checksum."
  tar -xzf "$scratch/$archive" -C "$scratch"
  mv "$scratch/go" "$state/toolchain"
}

# The choice is kept, since a later run may have another PATH.
if ! suitable "$state/toolchain/bin/go"; then
  rm -rf "$state/toolchain"
  if suitable go; then ln -s "$(cd / && go env GOROOT)" "$state/toolchain"; else install_go; fi
fi
export PATH=$state/toolchain/bin:$PATH

<% if .BinaryURL -%>
packed=$state/hookdojo.gz
genuine() { [ -f "$packed" ] && [ "$(sha256sum <"$packed")" = "<% .Checksum %>  -" ]; }
if ! genuine; then
  url='<% .BinaryURL %>'
  curl --fail --silent --show-error --location --retry 3 --max-filesize <% .Size %> --output "$packed" "$url" ||
    fail "cannot download hookdojo from $url. Tell your teacher."
  genuine || fail "the file at $url is not the one that this set-up was made with. Tell your teacher."
fi
<%- else -%>
packed=${HOOKDOJO_GZ:-$here/hookdojo.gz}
# A repository holds the binary in pieces.
if [ -z "${HOOKDOJO_GZ:-}" ] && [ -f "$here/hookdojo.1" ]; then
  packed=$scratch/hookdojo.gz
  cat "$here"/hookdojo.{1..<% .Pieces %>} >"$packed" || fail "a piece of hookdojo is missing. Restore $here from your teacher's template."
fi
<%- end %>
<% .Unpacker %> -dc <"$packed" >"$scratch/hookdojo"
chmod +x "$scratch/hookdojo"
status=0
"$scratch/hookdojo" "$@" || status=$?
