#!/bin/sh
# Makes a new Python environment in FOLDER, which has gribforge from the checkout or from a wheel.
# The packages of requirements.txt are installed once, under ~/.cache, and are visible from it.
#
# Usage: environment.sh FOLDER checkout|WHEEL
set -eu

here=$(cd "$(dirname "$0")" && pwd)
tools=${XDG_CACHE_HOME:-$HOME/.cache}/gribforge-python
mkdir -p "$tools"
(
    flock 9
    if ! cmp -s "$here/requirements.txt" "$tools/requirements.txt"; then
        echo "Installing python/requirements.txt in $tools" >&2
        python3 -m venv "$tools"
        "$tools/bin/pip" install --quiet --disable-pip-version-check -r "$here/requirements.txt"
        cp "$here/requirements.txt" "$tools/requirements.txt"
    fi
) 9>"$tools.lock"

python3 -m venv --clear --without-pip "$1"
packages=$(cd "$1"/lib/python*/site-packages && pwd)
echo "$tools"/lib/python*/site-packages >"$packages/tools.pth"
if [ "$2" = checkout ]; then
    echo "$here" >"$packages/gribforge.pth"
    # The metadata have the entry point of the xarray engine.
    (cd "$here/.." && "$tools/bin/maturin" pep517 write-dist-info --metadata-directory "$packages") >/dev/null
else
    "$1/bin/python" -m pip install --quiet --disable-pip-version-check --no-index "$2"
fi
