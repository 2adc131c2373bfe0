project('predsub', 'c',
  version: '0.1.0',
  license: 'GPL-2.0-or-later',
  meson_version: '>= 1.0',
  default_options: ['c_std=c11', 'cpp_std=c++17', 'buildtype=release', 'warning_level=2'],
)

api_version = '1.0'
module_folder = 'predsub-' + api_version
cc = meson.get_compiler('c')
fs = import('fs')
darwin = host_machine.system() == 'darwin'
# In a search path for libraries, this stands for the folder of the file that has the path.
origin = darwin ? '@loader_path' : '$ORIGIN'

add_project_arguments(
  darwin ? ['-D_DARWIN_C_SOURCE', '-D_REENTRANT'] : '-D_GNU_SOURCE',
  get_option('portable') ? '-DPS_PORTABLE' : [],
  '-DPREDSUB_VERSION="@0@"'.format(meson.project_version()),
  cc.get_supported_arguments(
    '-Wconversion', '-Wshadow', '-Wstrict-prototypes', '-Wvla', '-Wformat=2',
    '-Wno-format-nonliteral', '-Wno-unused-parameter', '-Wno-missing-field-initializers',
    '-fno-math-errno', '-fopenmp-simd', '-ffp-contract=off',
  ),
  language: 'c',
)

math = cc.find_library('m', required: false)
openmp = dependency('openmp')
hint = 'docs/building.md lists the libraries that a build needs. A wheel from ./dev wheel needs none.'
library = {'include_type': 'system', 'not_found_message': hint}
openblas = dependency('openblas', kwargs: library)
# Outside Debian, OpenBLAS often holds LAPACKE itself.
lapacke = dependency('lapacke', kwargs: library,
  required: not cc.has_function('LAPACKE_dsyevd_work', dependencies: openblas),
)
gio = dependency('gio-2.0', version: '>= 2.74', kwargs: library)
gmodule = dependency('gmodule-no-export-2.0', kwargs: library)
json = dependency('json-glib-1.0', version: '>= 1.6', kwargs: library)
zlib = dependency('zlib', not_found_message: hint)
compressions = [
  zlib,
  cc.find_library('bz2', has_headers: 'bzlib.h'), # Debian has no pkg-config file for it
  dependency('liblzma', kwargs: library),
  dependency('libzstd', kwargs: library),
  dependency('liblz4', kwargs: library),
]
libarchive = dependency('libarchive', version: '>= 3.3.3', kwargs: library)
matio = dependency('matio', version: '>= 1.5.18', kwargs: library)
xml = dependency('libxml-2.0', kwargs: library)

# Only hosts in C pass an igraph_t, and a wheel has no headers for those.
wheel = get_option('wheel')
igraph = dependency(wheel ? '' : 'igraph', version: '>= 0.10', include_type: 'system', required: false)
if not igraph.found() and not wheel
  igraph = subproject('igraph').get_variable('igraph_dep')
endif

# Where the library and the programs are installed. A wheel holds them in one folder of the package,
# and has no headers or manual pages.
library_folder = get_option('libdir')
program_folder = get_option('bindir')
if wheel
  python = import('python').find_installation()
  library_folder = python.get_install_dir(pure: false) / 'predsub' / '_native'
  program_folder = library_folder
endif

# The optional parts that were found, and what the tests need of them.
features_built = []
feature_targets = []

subdir('core')
subdir('plugin')
subdir('bindings')
subdir('examples')
subdir('tests')
