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

add_project_arguments(
  '-D_GNU_SOURCE',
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
openblas = dependency('openblas', include_type: 'system')
lapacke = dependency('lapacke', include_type: 'system')
gio = dependency('gio-2.0', version: '>= 2.74', include_type: 'system')
gmodule = dependency('gmodule-no-export-2.0', include_type: 'system')
json = dependency('json-glib-1.0', version: '>= 1.6', include_type: 'system')
zlib = dependency('zlib')
libarchive = dependency('libarchive', version: '>= 3.3.3', include_type: 'system')
matio = dependency('matio', version: '>= 1.5.18', include_type: 'system')
xml = dependency('libxml-2.0', include_type: 'system')

igraph = dependency('igraph', version: '>= 0.10', include_type: 'system', required: false)
if not igraph.found()
  igraph = subproject('igraph').get_variable('igraph_dep')
endif

# Where the library and the programs are installed. A wheel holds them in one folder of the package,
# and has no headers or manual pages.
wheel = get_option('wheel')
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
