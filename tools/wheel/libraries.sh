#!/usr/bin/env bash
# Prepares the libraries that the wheel cannot take as Debian builds them, under FOLDER/prefix.
# Debian's libxml2 and libarchive need ICU, its libsoup Kerberos and its HDF5 TLS.
# Usage: libraries.sh FOLDER, with the programs of requirements.txt first on PATH
set -euo pipefail
work=$(realpath "$1") here=$(dirname "$(realpath "$0")")
prefix=$work/prefix
# shellcheck source=tools/packages.sh
source "$here/../packages.sh"

stamp=$(cat "$0" "$here/requirements.txt" | cksum)
[[ $(cat "$prefix/stamp" 2>/dev/null) != "$stamp" ]] || exit 0
say "building libxml2, libarchive and libsoup from Debian's sources, which takes a few minutes"
rm -rf "$prefix" "$work"/{sources,apt}
mkdir -p "$prefix/lib/pkgconfig" "$work/sources"
cd "$work/sources"
own_apt "$work" "$(dpkg --print-architecture)" source libxml2 libarchive libsoup3

# with_cmake SOURCE OPTIONS...
with_cmake() {
  cmake -S "$1" -B "$1/built" -G Ninja -DCMAKE_BUILD_TYPE=Release -DBUILD_SHARED_LIBS=OFF \
    -DCMAKE_POSITION_INDEPENDENT_CODE=ON -DCMAKE_INSTALL_PREFIX="$prefix" -DCMAKE_INSTALL_LIBDIR=lib "${@:2}"
  cmake --build "$1/built" --target install
}

# describe NAME VERSION CFLAGS LIBS: a file for pkg-config, which is found before the system's.
describe() {
  printf 'Name: %s\nDescription: for the wheel\nVersion: %s\nCflags: %s\nLibs: %s\n' "$1" "$2" "$3" "$4" \
    >"$prefix/lib/pkgconfig/$1.pc"
}

version_of() { pkg-config --modversion "$1"; }

with_cmake libxml2-*/ -DLIBXML2_WITH_{C14N,CATALOG,DEBUG,FTP,HTTP,ICU,LZMA,MODULES,PROGRAMS,PYTHON,READER}=OFF \
  -DLIBXML2_WITH_{REGEXPS,SCHEMAS,SCHEMATRON,TESTS,XINCLUDE,XPATH,XPTR,ZLIB}=OFF
describe libxml-2.0 "$(version_of libxml-2.0)" "-I$prefix/include/libxml2" "$prefix/lib/libxml2.a -lm"

# libarchive would take this function from glibc 2.36. It has its own too, under the same name.
sed -i 's/arc4random_buf/own_random_bytes/' libarchive-*/libarchive/archive_random.c
with_cmake libarchive-*/ -DHAVE_ARC4RANDOM_BUF=0 \
  -DENABLE_{ACL,CAT,CPIO,EXPAT,LIBB2,LIBXML2,OPENSSL,PCREPOSIX,TAR,TEST,WERROR,XATTR}=OFF
describe libarchive "$(version_of libarchive)" "-I$prefix/include" \
  "$prefix/lib/libarchive.a -lz -lbz2 -llzma -lzstd -llz4"

meson setup soup libsoup3-*/ --prefix "$prefix" --libdir lib --buildtype release --default-library static \
  -Dauto_features=disabled -Dtests=false -Dtls_check=false
meson install -C soup
describe libsoup-3.0 "$(version_of libsoup-3.0)" "-I$prefix/include/libsoup-3.0" \
  "$prefix/lib/libsoup-3.0.a -lnghttp2 -lz"
rm -f "$prefix"/lib/*.so*

# Linked statically, HDF5 brings only the drivers that are used.
system=$(pkg-config --variable=libdir matio)
describe matio "$(version_of matio)" "$(pkg-config --cflags hdf5-serial)" \
  "$(echo "$system"/lib{matio,hdf5_serial,sz,aec}.a) -lz -lm"

# Debian's OpenBLAS does not know the newest processors. That of SciPy has a prefix on each name.
blas=$(python -c 'import os, scipy_openblas32; print(os.path.dirname(scipy_openblas32.__file__))')
names=$(grep -rhoE --include='*.[ch]' '\b(cblas|LAPACKE|openblas)_[a-z0-9_]+\(' "$here"/../../{core,plugin} |
  sort -u | sed 's/(//; s/.*/-D&=scipy_&/' | xargs)
for name in openblas lapacke; do
  describe "$name" 0 "-I$blas/include $names" "-L$blas/lib -lscipy_openblas -Wl,-rpath,$blas/lib"
done
echo "$stamp" >"$prefix/stamp"
