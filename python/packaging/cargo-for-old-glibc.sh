#!/bin/sh
# Stands in for cargo, and builds for the glibc of version $GLIBC, as `make dist` does.
set -eu
unset CARGO

case $1 in build | rustc) ;; *) exec cargo "$@" ;; esac
for argument; do
    shift
    case $argument in
        build) argument=zigbuild ;;
        *-unknown-linux-gnu) argument=$argument.$GLIBC ;;
    esac
    set -- "$@" "$argument"
done
exec "$(dirname "$0")/../../packaging/zig.sh" "$@"
