#!/bin/sh
# Prints the folder of a Python environment with the packages of requirements.txt, first making it
# under ~/.cache if need be.
set -eu

requirements=$(dirname "$0")/../requirements.txt
tools=${XDG_CACHE_HOME:-$HOME/.cache}/gribforge-python
mkdir -p "$tools"
(
    flock 9
    if ! cmp -s "$requirements" "$tools/requirements.txt"; then
        echo "Installing python/requirements.txt in $tools"
        python3 -m venv "$tools"
        "$tools/bin/pip" install --quiet --disable-pip-version-check -r "$requirements"
        cp "$requirements" "$tools/requirements.txt"
    fi
) 9>"$tools.lock" >&2
echo "$tools"
