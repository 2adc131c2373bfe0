# Builds igraph with its own CMake files, while this project is configured. Meson's CMake module
# cannot read them.
project('igraph', 'c', version: '0.10.16', license: 'GPL-2.0-or-later')

cmake = find_program('cmake')
work = meson.current_build_dir() / 'cmake'
stage = meson.current_build_dir() / 'stage'

message('Building igraph, which takes a few minutes')
run_command(cmake, '-S', meson.current_source_dir(), '-B', work, '-G', 'Ninja',
  '-DCMAKE_BUILD_TYPE=Release', '-DCMAKE_INSTALL_PREFIX=' + stage, '-DCMAKE_INSTALL_LIBDIR=lib',
  '-DBUILD_SHARED_LIBS=ON', '-DBUILD_TESTING=OFF', '-DIGRAPH_WARNINGS_AS_ERRORS=OFF',
  check: true,
)
run_command(cmake, '--build', work, '--target', 'install', check: true)

igraph_dep = declare_dependency(
  compile_args: ['-isystem', stage / 'include' / 'igraph'],
  dependencies: meson.get_compiler('c').find_library('igraph', dirs: stage / 'lib'),
)
meson.override_dependency('igraph', igraph_dep)

# Hosts must link the very igraph that PredSub does, so it is installed too.
meson.add_install_script('sh', '-c', '''
  "$0" -DCMAKE_INSTALL_PREFIX="$MESON_INSTALL_PREFIX" -DCMAKE_INSTALL_LIBDIR="$2" "$1" >/dev/null &&
  "$0" --build "$1" --target install >/dev/null''', cmake.full_path(), work, get_option('libdir'))
