explorer = get_option('explorer')
soup = dependency('libsoup-3.0', version: '>= 3.2', include_type: 'system', required: explorer)
npm = find_program('npm', required: explorer)
if not soup.found() or not npm.found()
  subdir_done()
endif

# The pinned packages are installed now, so that a machine without the registry just goes without.
bundle = find_program('web/bundle.sh')
web_folder = meson.current_build_dir() / 'web'
fetched = run_command(bundle, 'install', web_folder, get_option('tests').enabled() ? 'all' : 'build',
  files('web/package-lock.json'),
  check: explorer.enabled(),
)
if fetched.returncode() != 0
  warning('npm could not install the packages of the explorer, so it is left out')
  subdir_done()
endif

web_bundle = custom_target(
  output: ['app.js', 'app.css'],
  command: [bundle, 'build', web_folder, '@OUTDIR@'],
  depend_files: files(
    'web/src/charts.tsx',
    'web/src/colouring.ts',
    'web/src/controls.tsx',
    'web/src/dataset.ts',
    'web/src/form.tsx',
    'web/src/main.tsx',
    'web/src/picture.ts',
    'web/src/plot.tsx',
    'web/src/projection.ts',
    'web/src/raster.ts',
    'web/src/relations.ts',
    'web/src/scene.ts',
    'web/src/selection.tsx',
    'web/src/source.ts',
    'web/src/style.css',
    'web/src/vertex.tsx',
    'web/src/workspace.tsx',
  ),
)

explorer_resources = import('gnome').compile_resources('resources', 'resources.xml',
  source_dir: meson.current_build_dir(),
  dependencies: web_bundle,
)

feature_targets += executable('predsub-explore', 'main.c', 'page.c', 'payload.c', 'server.c', 'session.c',
  link_whole: static_library('resources', explorer_resources, c_args: '-w', dependencies: gio),
  dependencies: [command_line, soup],
  kwargs: installed_program,
)
features_built += 'explorer'

# The command looks for the explorer beside itself, in the build tree as when installed.
run_command('ln', '-sfn', '../explorer/predsub-explore', meson.current_build_dir() / '..' / 'cli', check: true)
