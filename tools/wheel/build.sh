#!/usr/bin/env bash
# Builds the self-contained wheel in build-wheel/dist, and prints its path.
set -euo pipefail
here=$(dirname "$(realpath "$0")")
root=$(realpath "$here/../..")
work=$root/build-wheel
# shellcheck source=tools/packages.sh
source "$root/tools/packages.sh"

need "${product_packages[@]}" "${explorer_packages[@]}" "${wheel_packages[@]}"
install_requirements "$work/pypi" "$here/requirements.txt"
export PATH=$work/pypi/bin:$PATH
rm -rf "$work"/{meson,plain,bundled,dist}
mkdir "$work/bundled"

steps() {
  "$here/libraries.sh" "$work"
  # The symbols of a library that is linked statically are hidden, as the process may have another.
  PKG_CONFIG_PATH=$work/prefix/lib/pkgconfig LDFLAGS="-s -Wl,--exclude-libs,ALL" \
    python -m build --wheel --no-isolation --outdir "$work/plain" -Cbuild-dir="$work/meson" \
    -Csetup-args=-D{explorer=enabled,introspection=disabled} "$root"
  python "$here/bundle.py" "$work" "$work"/plain/*.whl "$work/bundled"
  wheel tags --remove --python-tag py3 --abi-tag none "$work"/bundled/*.whl # it has no module in C
  # This fails if the wheel needs a newer system than its tag promises.
  auditwheel repair --plat "manylinux_2_34_$(uname -m)" --only-plat -w "$work/dist" "$work"/bundled/*.whl
}

say "building the wheel in $work, which takes a few minutes"
trap 'tail -n 30 "$work/dev.log" >&2' ERR
(trap - ERR && steps) >"$work/dev.log" 2>&1
echo "$work"/dist/*.whl
