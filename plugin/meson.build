plugin_include = include_directories('.', 'sdk', 'io')

library_include = [plugin_include, include_directories('io/edges', 'io/formats', 'io/stream', 'io/text', 'io/write')]

introspected_headers = files(
  'io/predsub-format.h',
  'io/predsub-model-file.h',
  'io/predsub-reader.h',
  'io/predsub-writer.h',
  'sdk/predsub-array.h',
  'sdk/predsub-base.h',
  'sdk/predsub-graph.h',
  'sdk/predsub-model.h',
  'sdk/predsub-module.h',
  'sdk/predsub-operation.h',
  'sdk/predsub-result.h',
)
install_headers(introspected_headers, 'predsub.h', 'io/predsub-igraph.h', subdir: module_folder)

enums = import('gnome').mkenums_simple('predsub-enums',
  sources: introspected_headers,
  decorator: 'PREDSUB_API',
  identifier_prefix: 'Predsub',
  symbol_prefix: 'predsub',
  header_prefix: '#include "predsub-base.h"',
  install_header: true,
  install_dir: get_option('includedir') / module_folder,
)

# Helpers that the library and the module each keep a hidden copy of.
support_library = static_library('predsub-support',
  'sdk/declare.c',
  'sdk/name-order.c',
  'sdk/support/arrays.c',
  'sdk/support/failure.c',
  'sdk/support/phrases.c',
  'sdk/support/views.c',
  include_directories: plugin_include,
  dependencies: [core, gio],
  gnu_symbol_visibility: 'hidden',
)

library_sources = files(
  'io/edges/edge-list.c',
  'io/edges/edge-parser.c',
  'io/edges/impostors.c',
  'io/edges/layout.c',
  'io/edges/lookalikes.c',
  'io/edges/name-queue.c',
  'io/edges/number-scan.c',
  'io/edges/row-filter.c',
  'io/edges/vertex-index.c',
  'io/formats/described.c',
  'io/formats/detect.c',
  'io/formats/gexf.c',
  'io/formats/guard-dl.c',
  'io/formats/guard-graphml.c',
  'io/formats/guard-pajek.c',
  'io/formats/guards.c',
  'io/formats/igraph-compat.c',
  'io/formats/igraph-read.c',
  'io/formats/igraph-scope.c',
  'io/formats/labels.c',
  'io/formats/matrix-market.c',
  'io/formats/matrix.c',
  'io/predsub-igraph.c',
  'io/predsub-model-file.c',
  'io/predsub-reader.c',
  'io/predsub-writer.c',
  'io/stream/distinct.c',
  'io/stream/first-pass.c',
  'io/stream/order.c',
  'io/stream/shards.c',
  'io/stream/spool.c',
  'io/stream/stream.c',
  'io/text/byte-source.c',
  'io/text/header.c',
  'io/text/input.c',
  'io/text/name-table.c',
  'io/text/number.c',
  'io/text/output.c',
  'io/text/pattern.c',
  'io/text/read-options.c',
  'io/text/record.c',
  'io/text/sample.c',
  'io/write/table.c',
  'io/write/write-delimited.c',
  'io/write/write-gml.c',
  'io/write/write-graphml.c',
  'io/write/write-json.c',
  'io/write/write-npy.c',
  'io/write/write-xlsx.c',
  'sdk/graph-rows.c',
  'sdk/mirroring.c',
  'sdk/option.c',
  'sdk/predsub-array.c',
  'sdk/predsub-base.c',
  'sdk/predsub-graph.c',
  'sdk/predsub-model.c',
  'sdk/predsub-module.c',
  'sdk/predsub-operation.c',
  'sdk/predsub-result.c',
  'sdk/worker.c',
)
library_needs = [core, gio, gmodule, json, xml, zlib, igraph, dependency('dl'), dependency('threads')]
library_arguments = ['-DPREDSUB_MODULE_FOLDER="@0@"'.format(module_folder)]

predsub_library = shared_library('predsub-' + api_version, library_sources, enums,
  c_args: library_arguments,
  include_directories: library_include,
  link_with: support_library,
  dependencies: library_needs,
  gnu_symbol_visibility: 'hidden',
  version: '0.0.0',
  install: true,
  install_rpath: '$ORIGIN',
)

predsub = declare_dependency(
  link_with: predsub_library,
  include_directories: plugin_include,
  sources: enums[1],
  dependencies: [gio, gmodule],
)
meson.override_dependency('predsub-' + api_version, predsub)

import('pkgconfig').generate(
  name: 'PredSub',
  filebase: 'predsub-' + api_version,
  description: 'Fast spectral embedding and two-sample tests for large networks',
  libraries: ['-L${libdir}', '-lpredsub-' + api_version],
  requires: ['gio-2.0', 'gmodule-no-export-2.0'],
  subdirs: module_folder,
  variables: {'moduledir': '${libdir}' / module_folder},
)

subdir('operations')

# The library looks for modules beside itself, in the build tree as when installed.
run_command('ln', '-sfn', 'operations', meson.current_build_dir() / module_folder, check: true)

subdir('cli')
subdir('explorer')
subdir('mpi')
