#!/bin/sh
# Installs a wheel in an empty environment, which must then have nothing else but numpy, and uses it.
#
# Usage: bare_install.sh WHEEL [GLIBC_2.28]
set -eu

wheel=$1
shift
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

python3 -m venv --without-pip "$scratch"
"$(python/packaging/tools.sh)/bin/pip" --python "$scratch/bin/python" install --quiet \
    --disable-pip-version-check --no-compile "$wheel"
if [ $# != 0 ]; then
    # maturin has checked the extension module.
    install -D "$scratch/bin/gribforge" "$scratch/command/bin/gribforge"
    packaging/check-versions.sh "$scratch/command" "$@"
fi

cd "$scratch"
bin/python -I - <<'PYTHON'
from importlib.metadata import distributions

import gribforge

assert sorted(package.name for package in distributions()) == ["gribforge", "numpy"]
message = gribforge.Message.sample("GRIB2")
message.values = message.values * 0 + 7
gribforge.write("seven.grib", message)
PYTHON
[ "$(bin/gribforge get -p average seven.grib)" = 7 ]
echo "ok      the wheel needs only numpy"
