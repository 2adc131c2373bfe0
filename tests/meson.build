if get_option('tests').disabled() or not add_languages('cpp', native: false, required: get_option('tests'))
  subdir_done()
endif

gtest = dependency('gtest', main: true, include_type: 'system', required: false)
if not gtest.found()
  googletest = import('cmake').subproject('googletest', required: get_option('tests'))
  if not googletest.found()
    warning('GoogleTest is missing, so there are no tests')
    subdir_done()
  endif
  gtest = [googletest.dependency('gtest'), googletest.dependency('gtest_main')]
endif

sanitized = get_option('b_sanitize') != 'none'
reports = meson.project_build_root() / 'reports'
# ./dev installs requirements.txt there before it sets up the build.
pypi_python = find_program(meson.project_build_root() / 'pypi' / 'bin' / 'python', required: false)
test_environment = {
  'PREDSUB_BUILD': meson.project_build_root(),
  'ASAN_OPTIONS': 'allocator_may_return_null=1:exitcode=99',
  'UBSAN_OPTIONS': 'halt_on_error=1:print_stacktrace=1:exitcode=99',
  'TSAN_OPTIONS': 'atexit_sleep_ms=0:suppressions=' + meson.current_source_dir() / 'unit' / 'unseen.supp',
  'G_DEBUG': 'fatal-warnings',
  'G_SLICE': 'always-malloc',
  'MALLOC_PERTURB_': '0',
  'OMP_WAIT_POLICY': 'passive',
  'OPENBLAS_NUM_THREADS': '1',
  'PREDSUB_BUILT': ' '.join(features_built + (pypi_python.found() ? ['pypi'] : [])),
  'PYTHONDONTWRITEBYTECODE': '1',
}
product = [predsub_command, operations_module, mat_helper]

subdir('fuzz')
subdir('unit')
subdir('races')
write_blocks = executable('write-blocks', 'benchmarks/write-blocks.c', dependencies: core)

# Debian's numpy belongs to Debian's Python, which need not be the first on PATH.
test_python = find_program('/usr/bin/python3', 'python3')

# The light tests run in two halves, by the names of their files, so that they can use two cores.
light = ['e2e', '-m', 'not heavy', '--ignore-glob']

# For each run of pytest: whether this build has it, its arguments, and Meson's suite. ./dev test
# leaves out the suite 'packages', and runs the light tests under the sanitizers instead.
runs = {
  'heavy': [not sanitized, ['e2e', '-m', 'heavy'], 'product'],
  'light-1': [not checks_threads, light + ['*/test_[l-z]*'], sanitized ? 'product' : 'packages'],
  'light-2': [not checks_threads, light + ['*/test_[a-k]*'], sanitized ? 'product' : 'packages'],
  'hosts': [not sanitized, ['hosts'], 'packages'],
  'explorer': ['explorer' in features_built, ['explorer'], 'product'],
  'bindings': ['introspection' in features_built, ['bindings'], 'product'],
  'benchmarks': [not sanitized, ['benchmarks'], 'product'],
  'mpi': ['mpi' in features_built, ['mpi'], 'product'],
  'frames': ['python' in features_built and pypi_python.found(), ['frames'], 'product'],
  'races': [checks_threads, ['races'], 'product'],
}
foreach name, run : runs
  if run[0]
    test(name, name == 'frames' ? pypi_python : test_python,
      args: ['-m', 'pytest', '-q', '-ra', '-p', 'no:cacheprovider', '--junitxml', reports / name + '.xml', run[1]],
      suite: run[2],
      workdir: meson.current_source_dir(),
      # glibc then fills new memory with huge numbers, which show where it is read unset.
      env: test_environment + {'MALLOC_PERTURB_': name.startswith('light') ? '1' : '0'},
      depends: name == 'races' ? race_programs : [product, feature_targets, manual_pages, write_blocks, example_host],
      timeout: 2400,
      priority: name in ['heavy', 'light-1', 'light-2', 'hosts'] ? 1 : 0, # the longest first
    )
  endif
endforeach
