#!/usr/bin/env bash
# Gradescope runs this once, to build the image. Grading the solutions warms the
# caches, and fails the build unless they earn full marks.
set -euo pipefail
source=${AUTOGRADER_DIR:-/autograder}/source

if ! command -v curl >/dev/null && ! command -v go >/dev/null; then
  apt-get update
  apt-get install -y ca-certificates curl
fi

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
bash "$source/hookdojo.sh" init --solved "$scratch/solved" >/dev/null
bash "$source/hookdojo.sh" grade "$scratch/solved" --assignment "$source/assignment.yaml"
