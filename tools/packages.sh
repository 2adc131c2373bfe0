# shellcheck shell=bash disable=SC2034
# The Debian packages that each job needs, and how to get them. Sourced by ./dev.

# Debian's numpy and scipy belong to Debian's Python, which need not be the first on PATH.
python=/usr/bin/python3

product_packages=(gcc libc6-dev meson ninja-build pkg-config libglib2.0-dev libjson-glib-dev libigraph-dev
  libopenblas-dev liblapacke-dev libxml2-dev zlib1g-dev libarchive-dev libmatio-dev)
deb_packages=(dpkg-dev)
wheel_packages=(python3-pip python3-venv python3-mesonpy patchelf)
explorer_packages=(libsoup-3.0-dev)
command -v npm >/dev/null || explorer_packages+=(nodejs npm)
mpi_packages=(libopenmpi-dev openmpi-bin)
binding_packages=(gobject-introspection libgirepository1.0-dev python3-gi python3-numpy r-base-core r-base-dev)
test_packages=("${binding_packages[@]}" "${explorer_packages[@]}" "${mpi_packages[@]}" "${deb_packages[@]}" "${wheel_packages[@]}"
  python3-scipy python3-pandas python3-igraph python3-sklearn python3-matplotlib gjs time
  r-cran-igraph r-cran-rspectra r-cran-matrix r-cran-knitr r-cran-markdown mpich libmpich-dev libopenblas0-openmp
  chromium r-cran-lintr man-db xz-utils zstd python3-h5py g++ libgtest-dev python3-pytest python3-networkx python3-openpyxl locales git
  ccache clang clang-format clang-tidy libomp-dev libclang-rt-dev flake8 mypy shellcheck)

say() { echo "dev: $*" >&2; }

need() {
  if ! command -v dpkg-query >/dev/null; then
    say "this is not Debian, so no packages are checked; docs/building.md lists what is needed"
    return
  fi
  local installed missing=() as_root=()
  installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
  for package in "$@"; do
    grep -qxF "installed $package" <<<"$installed" || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  say "installing the Debian packages ${missing[*]}"
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq >&2 </dev/null
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null </dev/null
}
