plugin_include = include_directories('.', 'sdk', 'io')

library_include = [plugin_include, include_directories(
  'io/bytes', 'io/described', 'io/edges', 'io/formats', 'io/history', 'io/igraph', 'io/read', 'io/stream', 'io/table', 'io/text', 'io/write',
)]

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
if not wheel
  install_headers(introspected_headers, 'predsub.h', 'io/predsub-igraph.h', subdir: module_folder)
endif

enums = import('gnome').mkenums_simple('predsub-enums',
  sources: introspected_headers,
  decorator: 'PREDSUB_API',
  identifier_prefix: 'Predsub',
  symbol_prefix: 'predsub',
  header_prefix: '#include "predsub-base.h"',
  install_header: not wheel,
  install_dir: get_option('includedir') / module_folder,
)

# Helpers that the library, the module and the hosts each keep a hidden copy of.
support_library = static_library('predsub-support',
  'io/bytes/output.c',
  'sdk/declare.c',
  'sdk/name-order.c',
  'sdk/support/arrays.c',
  'sdk/support/control-group.c',
  'sdk/support/failure.c',
  'sdk/support/number-format.c',
  'sdk/support/phrases.c',
  'sdk/support/views.c',
  'sdk/title-words.c',
  include_directories: plugin_include,
  dependencies: [core, gio, zlib],
  gnu_symbol_visibility: 'hidden',
)

library_sources = files(
  'io/bytes/byte-source.c',
  'io/bytes/compression.c',
  'io/bytes/container.c',
  'io/bytes/file-source.c',
  'io/described/attributes.c',
  'io/described/cells.c',
  'io/described/described.c',
  'io/described/draft.c',
  'io/described/margins.c',
  'io/described/matrix-names.c',
  'io/described/vertices.c',
  'io/edges/edge-list.c',
  'io/edges/edge-parser.c',
  'io/edges/end-marks.c',
  'io/edges/lookalikes.c',
  'io/edges/name-queue.c',
  'io/edges/number-scan.c',
  'io/edges/review.c',
  'io/edges/row-filter.c',
  'io/edges/rows.c',
  'io/edges/vertex-index.c',
  'io/formats/dimacs.c',
  'io/formats/dl.c',
  'io/formats/foreign.c',
  'io/formats/formats.c',
  'io/formats/gdf.c',
  'io/formats/gexf.c',
  'io/formats/gml.c',
  'io/formats/graphml.c',
  'io/formats/json.c',
  'io/formats/lgl.c',
  'io/formats/mat.c',
  'io/formats/matrix-market.c',
  'io/formats/metis.c',
  'io/formats/npy-array.c',
  'io/formats/npy.c',
  'io/formats/npz.c',
  'io/formats/pajek.c',
  'io/formats/tables.c',
  'io/formats/tgf.c',
  'io/formats/xlsx-sheet.c',
  'io/formats/xlsx.c',
  'io/history/clock.c',
  'io/history/event-list.c',
  'io/history/parts.c',
  'io/history/row-notes.c',
  'io/igraph/igraph-compat.c',
  'io/igraph/igraph-scope.c',
  'io/predsub-igraph.c',
  'io/predsub-model-file.c',
  'io/predsub-reader.c',
  'io/predsub-writer.c',
  'io/read-options.c',
  'io/read/in-memory.c',
  'io/read/labels.c',
  'io/read/lists.c',
  'io/read/members.c',
  'io/read/read-graph.c',
  'io/read/several.c',
  'io/read/source.c',
  'io/read/summary.c',
  'io/stream/distinct.c',
  'io/stream/first-pass.c',
  'io/stream/order.c',
  'io/stream/shards.c',
  'io/stream/spool.c',
  'io/stream/stream.c',
  'io/table/ends.c',
  'io/table/events.c',
  'io/table/extras.c',
  'io/table/gaps.c',
  'io/table/grid.c',
  'io/table/header.c',
  'io/table/layout.c',
  'io/table/lists.c',
  'io/table/matrix.c',
  'io/table/render.c',
  'io/table/rivals.c',
  'io/table/sample.c',
  'io/table/survey.c',
  'io/table/titles.c',
  'io/text/dates.c',
  'io/text/input.c',
  'io/text/json-walk.c',
  'io/text/lines.c',
  'io/text/name-table.c',
  'io/text/number.c',
  'io/text/pattern.c',
  'io/text/record.c',
  'io/text/xml.c',
  'io/write/table.c',
  'io/write/write-delimited.c',
  'io/write/write-gml.c',
  'io/write/write-graphml.c',
  'io/write/write-json.c',
  'io/write/write-npy.c',
  'io/write/write-rows.c',
  'io/write/write-word2vec.c',
  'io/write/write-xlsx.c',
  'sdk/graph-build.c',
  'sdk/graph-events.c',
  'sdk/graph-rows.c',
  'sdk/mirroring.c',
  'sdk/operation-inputs.c',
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
library_needs = [core, gio, gmodule, json, libarchive, xml, zlib, igraph, dependency('dl'), dependency('threads')]
library_arguments = ['-DG_LOG_DOMAIN="PredSub"', '-DPREDSUB_MODULE_FOLDER="@0@"'.format(module_folder)]

# In a wheel, meson-python would take the dot of the version for that of a Python extension.
predsub_library = shared_library(wheel ? 'predsub' : 'predsub-' + api_version, library_sources, enums,
  c_args: library_arguments,
  include_directories: library_include,
  link_with: support_library,
  dependencies: library_needs,
  gnu_symbol_visibility: 'hidden',
  kwargs: wheel ? {} : {'version': '0.0.0'}, # a wheel cannot hold the links of a version
  install: true,
  install_dir: library_folder,
  install_rpath: '$ORIGIN',
)

# Sanitizers would not fit in the memory that it allows itself.
mat_helper = executable('predsub-read-mat', 'io/mat-helper/main.c',
  dependencies: [matio, dependency('glib-2.0', include_type: 'system')],
  override_options: ['b_sanitize=none'],
  install: true,
  install_dir: library_folder / module_folder,
)

predsub = declare_dependency(
  link_with: predsub_library,
  include_directories: plugin_include,
  sources: enums[1],
  dependencies: [gio, gmodule],
)
meson.override_dependency('predsub-' + api_version, predsub)

if not wheel
  import('pkgconfig').generate(
    name: 'PredSub',
    filebase: 'predsub-' + api_version,
    description: 'Fast spectral embedding and two-sample tests for large networks',
    libraries: ['-L${libdir}', '-lpredsub-' + api_version],
    requires: ['gio-2.0', 'gmodule-no-export-2.0'],
    subdirs: module_folder,
    variables: {'moduledir': '${libdir}' / module_folder},
  )
endif

subdir('operations')

# The library looks for modules beside itself, in the build tree as when installed.
run_command('ln', '-sfn', 'operations', meson.current_build_dir() / module_folder, check: true)

subdir('cli')
subdir('explorer')
subdir('mpi')
