# shellcheck shell=bash disable=SC2154
# The builds that stand in for other machines. Sourced by ./dev.

# Linux on 64-bit Arm, with Debian's libraries for it unpacked in a folder. qemu runs its programs.
build_arm64() {
  local system=$root/build-arm64/root
  need g++-aarch64-linux-gnu qemu-user
  unpack_system "$root/build-arm64" arm64 "${library_packages[@]}" libgtest-dev libgomp1
  # Debian would make these links as it installs the packages.
  local libraries=$system/usr/lib/aarch64-linux-gnu
  ln -sf openblas-pthread/lib{openblas.so{,.0},blas.so{,.3},lapack.so{,.3}} "$libraries"
  for name in blas lapack; do ln -sf "../openblas-pthread/pkgconfig/$name-openblas.pc" "$libraries/pkgconfig/$name.pc"; done
  # pkg-config does not give the folder of these two. The linker gets a folder of them alone, as
  # Debian's also has links to this machine's /lib.
  local own=$root/build-arm64/unlisted
  mkdir -p "$own"
  ln -sf "$system/lib/aarch64-linux-gnu/libbz2.so.1.0" "$own/libbz2.so"
  ln -sf "$libraries/libzstd.so" "$own"
  local search=-Wl,-rpath-link,$libraries:$system/lib/aarch64-linux-gnu
  cat >"$root/build-arm64/cross.ini" <<END
[binaries]
c = ['ccache', 'aarch64-linux-gnu-gcc']
cpp = ['ccache', 'aarch64-linux-gnu-g++']
ar = 'aarch64-linux-gnu-ar'
pkgconfig = 'pkg-config'
glib-mkenums = '/usr/bin/glib-mkenums'
exe_wrapper = ['qemu-aarch64', '-L', '$system']
[properties]
sys_root = '$system'
pkg_config_libdir = ['$libraries/pkgconfig', '$libraries/openblas-pthread/pkgconfig', '$system/usr/share/pkgconfig']
[built-in options]
c_args = ['-idirafter', '$system/usr/include']
cpp_args = ['-idirafter', '$system/usr/include']
c_link_args = ['$search', '-L$own']
cpp_link_args = ['$search', '-L$own']
[host_machine]
system = 'linux'
cpu_family = 'aarch64'
cpu = 'aarch64'
endian = 'little'
END
  build build-arm64/meson --cross-file "$root/build-arm64/cross.ini" -Dauto_features=disabled -Dtests=enabled \
    -Dwerror=true
}

# This machine, without the calls that only Linux has.
build_portable() {
  build build-portable -Dportable=true -Dauto_features=disabled -Dtests=enabled -Dexplorer=enabled -Dwerror=true
}
