#!/usr/bin/env bash
# Packs a build whose prefix is /usr as a Debian package, for the release of Debian that built it.
# Usage: make-deb.sh BUILD_FOLDER. It prints the package's path.
set -euo pipefail
root=$(dirname "$(dirname "$(realpath "$0")")")
cd "$1"
stage=$PWD/debian/predsub
umask 022
rm -rf debian
meson install --no-rebuild --quiet --strip --destdir "$stage" >/dev/null
find "$stage" -name __pycache__ -prune -exec rm -r {} +
gzip -9n "$stage/usr/share/man/man1/predsub.1"
install -Dm644 -t "$stage/usr/share/doc/predsub" "$root"/{README.md,COPYING}
install -Dm644 -t "$stage/usr/share/doc/predsub/docs" "$root"/docs/*

# Whoever uses the R package has R, so its library is no dependency.
echo 'Source: predsub' >debian/control
mkdir "$stage/DEBIAN"
mapfile -t programs < <(find "$stage/usr" -type f \( -perm -u+x -o -name '*.so*' \) -not -path '*/R/*')
libraries=$(dpkg-shlibdeps -O --ignore-missing-info -xpredsub "${programs[@]}" 2>shlibdeps.log)
version=$(meson introspect --projectinfo . | python3 -c 'import json, sys; print(json.load(sys.stdin)["version"])')
architecture=$(dpkg --print-architecture)
cat >"$stage/DEBIAN/control" <<END
Package: predsub
Version: $version
Architecture: $architecture
Maintainer: The PredSub developers <maintainers@predsub.invalid>
Section: science
Priority: optional
Installed-Size: $(du -sk "$stage/usr" | cut -f1)
Depends: ${libraries#shlibs:Depends=}, python3-numpy
Recommends: python3-matplotlib, python3-pandas, python3-sklearn
Suggests: libglib2.0-dev, openmpi-bin, python3-gi, r-base-core, r-cran-igraph
Description: fast spectral embedding and tests of difference for large networks
 The predsub command, its explorer and its library, with packages for Python and R.
END
echo 'activate-noawait ldconfig' >"$stage/DEBIAN/triggers"
package=$PWD/predsub_${version}_$architecture.deb
dpkg-deb --root-owner-group --build "$stage" "$package" >/dev/null
echo "$package"
