# shellcheck shell=bash disable=SC2034
# The Debian packages that each job needs, and how to get them. Sourced by ./dev.

# Debian's numpy and scipy belong to Debian's Python, which need not be the first on PATH.
python=/usr/bin/python3

library_packages=(libglib2.0-dev libjson-glib-dev libigraph-dev libopenblas-dev liblapacke-dev libxml2-dev zlib1g-dev
  libbz2-dev liblzma-dev libzstd-dev liblz4-dev libarchive-dev libmatio-dev)
product_packages=(gcc libc6-dev meson ninja-build pkg-config "${library_packages[@]}")
deb_packages=(dpkg-dev)
wheel_packages=(python3-venv dpkg-dev cmake xz-utils libpsl-dev libnghttp2-dev libsqlite3-dev libhdf5-dev libaec-dev)
explorer_packages=(libsoup-3.0-dev)
command -v npm >/dev/null || explorer_packages+=(nodejs npm)
mpi_packages=(libopenmpi-dev openmpi-bin)
binding_packages=(gobject-introspection libgirepository1.0-dev python3-gi python3-numpy r-base-core r-base-dev)
test_packages=("${binding_packages[@]}" "${explorer_packages[@]}" "${mpi_packages[@]}" "${deb_packages[@]}" python3-venv
  python3-scipy python3-pandas python3-igraph python3-sklearn python3-matplotlib gjs time
  r-cran-igraph r-cran-rspectra r-cran-matrix r-cran-knitr r-cran-markdown mpich libmpich-dev libopenblas0-openmp
  chromium firefox-esr r-cran-lintr man-db xz-utils zstd lz4 python3-h5py g++ libgtest-dev python3-pytest python3-networkx python3-openpyxl locales git
  ccache clang clang-format clang-tidy libc6-dev-arm64-cross libomp-dev libclang-rt-dev flake8 mypy shellcheck)

say() { echo "dev: $*" >&2; }

need() {
  if ! command -v dpkg-query >/dev/null; then
    say "this is not Debian, so no packages are checked; docs/building.md lists what is needed"
    return
  fi
  local installed package missing=() as_root=()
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

# own_apt FOLDER ARCHITECTURE ARGUMENTS...: apt-get as if on a system that has nothing installed. It
# keeps its files in the folder, and takes Debian's own packages and sources from this system's
# mirrors.
own_apt() {
  local folder=$1/apt
  local options=(-qq -o "APT::Architecture=$2" -o "APT::Architectures=$2" -o APT::Sandbox::User=root
    -o Debug::NoLocking=true -o "Dir::Etc::SourceList=$folder/sources.list" -o Dir::Etc::SourceParts=-
    -o "Dir::State=$folder" -o "Dir::State::Status=$folder/status" -o "Dir::Cache=$folder")
  if [[ ! -f $folder/ready ]]; then
    mkdir -p "$folder"/{lists,archives}/partial
    touch "$folder/status"
    # shellcheck disable=SC2016 # apt expands these
    apt-get indextargets --format '$(REPO_URI) $(RELEASE) main' 'Origin: Debian' 'Component: main' |
      sort -u | sed 'h; s/^/deb /p; g; s/^/deb-src /' >"$folder/sources.list"
    apt-get "${options[@]}" update >&2
    touch "$folder/ready"
  fi
  apt-get "${options[@]}" "${@:3}" >/dev/null </dev/null
}

# unpack_system FOLDER ARCHITECTURE PACKAGES...: the files of those packages and of all that they
# need, under FOLDER/root. Nothing in them is run.
unpack_system() {
  [[ $(cat "$1/packages" 2>/dev/null) != "${*:2}" ]] || return 0
  local package
  say "unpacking $3 and more for $2 in $1"
  rm -rf "${1:?}"/{apt,root}
  own_apt "$1" "$2" install -y --download-only --no-install-recommends "${@:3}"
  for package in "$1"/apt/archives/*.deb; do dpkg-deb --extract "$package" "$1/root"; done
  echo "${*:2}" >"$1/packages"
}

# install_requirements FOLDER LIST: a virtual environment with packages from PyPI, which are
# installed again whenever the list changes.
install_requirements() {
  ! cmp -s "$2" "$1/requirements.txt" || return 0
  say "installing ${2#"$PWD/"} in $1"
  "$python" -m venv "$1"
  "$1/bin/python" -m pip install --quiet --disable-pip-version-check --no-compile -r "$2" >&2
  cp "$2" "$1/requirements.txt"
}
