r_program = find_program('R', required: get_option('r'))
make = find_program('make', required: get_option('r'))
if not r_program.found() or not make.found()
  subdir_done()
endif
r_headers = run_command(r_program, '--no-echo', '-e', 'cat(R.home("include"))', check: false).stdout()
if not cc.has_header('Rinternals.h', args: '-I' + r_headers, required: get_option('r'))
  subdir_done()
endif

r_install = find_program('install.sh')
built_library = meson.project_build_root() / 'plugin'
meson.add_install_script(r_install,
  get_option('prefix') / 'lib' / 'R' / 'site-library', built_library, get_option('prefix') / get_option('libdir'),
)
features_built += 'r'

if not get_option('tests').disabled()
  # R compiles the glue itself; this copy is for our warnings and the linter.
  static_library('r-glue', 'src/calls.c', 'src/convert.c', c_args: ['-isystem', r_headers], dependencies: predsub)

  feature_targets += custom_target(
    output: 'install.log',
    command: [r_install, meson.current_build_dir() / 'library', built_library, built_library],
    depend_files: files('NAMESPACE', 'R/communities.R', 'R/compare.R', 'R/embedding.R', 'R/graphs.R', 'R/igraph.R', 'R/labels.R',
      'R/layout.R', 'R/lists.R', 'R/results.R', 'R/run.R', 'R/series.R', 'R/tables.R', 'src/calls.c', 'src/convert.c'),
    depends: predsub_library,
    capture: true,
    build_by_default: true,
  )
endif
