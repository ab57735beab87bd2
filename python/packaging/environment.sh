#!/bin/sh
# Makes a new Python environment in FOLDER, which has gribforge from the checkout or from a wheel.
# The packages of requirements.txt are visible from it.
#
# Usage: environment.sh FOLDER checkout|WHEEL
set -eu

here=$(cd "$(dirname "$0")" && pwd)
tools=$("$here/tools.sh")

"$tools/bin/python" -m venv --clear --without-pip "$1"
packages=$(cd "$1"/lib/python*/site-packages && pwd)
echo "$tools"/lib/python*/site-packages >"$packages/tools.pth"
if [ "$2" = checkout ]; then
    dirname "$here" >"$packages/gribforge.pth"
    cp "$here/gribforge_eccodes.pth" "$packages"
    # The metadata have the entry point of the xarray engine.
    export MATURIN_NO_MISSING_BUILD_BACKEND_WARNING=1
    (cd "$here/../.." && "$tools/bin/maturin" pep517 write-dist-info --metadata-directory "$packages") >/dev/null
else
    "$1/bin/python" -m pip install --quiet --disable-pip-version-check --no-index "$2[xarray]"
fi
