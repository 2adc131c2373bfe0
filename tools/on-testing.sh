#!/usr/bin/env bash
# Runs the tests of the last commit on Debian testing, in a chroot that is kept in build-testing.
# The linters are left out, as their newer versions have other opinions. It must run as root.
# Arguments go to `meson test`.
set -euo pipefail
root=$(dirname "$(dirname "$(realpath "$0")")")
# shellcheck source=tools/packages.sh
source "$root/tools/packages.sh"
system=$root/build-testing

if [[ ${1:-} == --inside ]]; then
  need "${product_packages[@]}" "${test_packages[@]}"
  [[ -f $root/build-test/build.ninja ]] || meson setup "$root/build-test" "$root" -Dauto_features=enabled
  rm -rf "$root/build-test/reports"
  status=0
  meson test -C "$root/build-test" --print-errorlogs "${@:2}" || status=1
  dpkg-query -W gcc libigraph-dev python3 python3-{gi,numpy,pandas,sklearn} r-base-core
  "$python" "$root/tools/count_tests.py" "$status" "$root/build-test/reports"
  exit "$status"
fi

need debootstrap
if [[ ! -f $system/ready ]]; then
  say "installing Debian testing in $system"
  debootstrap --variant=minbase --include=ca-certificates,git testing "$system" >/dev/null
  printf '#!/bin/sh\nexit 101\n' >"$system/usr/sbin/policy-rc.d" # packages must start no services
  chmod +x "$system/usr/sbin/policy-rc.d"
  touch "$system/ready"
fi
# The chroot reaches and trusts the package servers as this machine does.
apt-config dump | sed -nE '/^Acquire::(https?::|Check-)/p' >"$system/etc/apt/apt.conf.d/from-host"
cp /etc/{hosts,resolv.conf} "$system/etc"
cp -rT /usr/local/share/ca-certificates "$system/usr/local/share/ca-certificates"
chroot "$system" update-ca-certificates >/dev/null
[[ -d $system/predsub ]] || git init -q "$system/predsub"
git -C "$system/predsub" fetch -q "$root" HEAD
git -C "$system/predsub" checkout -q --force --detach FETCH_HEAD
mkdir -p "$system/data"

# The mounts are in a namespace of their own, so they end with the run.
# shellcheck disable=SC2016 # the inner shell expands these
exec unshare --mount bash -euc '
  for folder in dev proc sys; do mount --rbind "/$folder" "$0/$folder"; done
  if [[ -n ${PREDSUB_DATA:-} ]]; then mount --bind -o ro "$PREDSUB_DATA" "$0/data" && PREDSUB_DATA=/data; fi
  PATH=/usr/sbin:/usr/bin LANG=C.UTF-8 exec chroot "$0" /predsub/tools/on-testing.sh --inside "$@"
' "$system" "$@"
