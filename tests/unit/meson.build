shims = static_library('shims', 'shim-core.c', 'shim-host.c', 'shim-kernels.c', 'shim-layout.c',
  'shim-neighbour.c', 'shim-tables.c', 'shim-wide.c',
  include_directories: library_include,
  dependencies: [core, predsub, igraph, zlib],
)

# Only under ThreadSanitizer is this linked in; it is always compiled, for the linter.
lock_notes = static_library('lock-notes', 'lock-notes.c', dependencies: gio)

# ThreadSanitizer gets the test of two operations at once. tests/races checks the threads within one.
checks_threads = get_option('b_sanitize') == 'thread'
unit_filter = checks_threads ? '*TwoThreadsAtOnce' : '*'
unit_sources = checks_threads ? ['host-test.cc'] : [
  'control-group-test.cc',
  'distance-test.cc',
  'eigen-test.cc',
  'graph-test.cc',
  'host-test.cc',
  'kernels-test.cc',
  'layout-test.cc',
  'number-test.cc',
  'operator-test.cc',
  'sampler-test.cc',
  'table-test.cc',
  'wide-test.cc',
]

unit_tests = executable('unit-tests', unit_sources,
  link_whole: checks_threads ? lock_notes : [],
  export_dynamic: true,
  link_with: [shims, support_library],
  dependencies: [gtest, core, predsub],
  override_options: ['optimization=1'],
)

test('unit', unit_tests,
  args: ['--gtest_filter=' + unit_filter, '--gtest_brief=1', '--gtest_output=xml:' + reports / 'unit.xml'],
  env: test_environment,
  depends: product,
  timeout: 600,
)
