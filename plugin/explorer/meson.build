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
    'web/src/analysis/colouring.ts',
    'web/src/analysis/contrast.ts',
    'web/src/analysis/divisions.ts',
    'web/src/analysis/drawn-ties.ts',
    'web/src/analysis/edge-effects.ts',
    'web/src/analysis/following.ts',
    'web/src/analysis/grouping.ts',
    'web/src/analysis/movement.ts',
    'web/src/analysis/palette.ts',
    'web/src/analysis/places.ts',
    'web/src/analysis/projection.ts',
    'web/src/analysis/relations.ts',
    'web/src/analysis/sheets.ts',
    'web/src/analysis/tie-cells.ts',
    'web/src/analysis/ties.ts',
    'web/src/data/command.ts',
    'web/src/data/csv.ts',
    'web/src/data/dataset.ts',
    'web/src/data/format.ts',
    'web/src/data/payload.ts',
    'web/src/data/periods.ts',
    'web/src/data/source.ts',
    'web/src/data/summary.ts',
    'web/src/data/tables.ts',
    'web/src/drawing/frame.ts',
    'web/src/drawing/guides.ts',
    'web/src/drawing/labels.ts',
    'web/src/drawing/painter.ts',
    'web/src/drawing/pen.ts',
    'web/src/drawing/picture.ts',
    'web/src/drawing/plot.tsx',
    'web/src/drawing/png.ts',
    'web/src/drawing/raster.ts',
    'web/src/drawing/scene.ts',
    'web/src/drawing/theme.ts',
    'web/src/history.ts',
    'web/src/main.tsx',
    'web/src/panels/activity.tsx',
    'web/src/panels/back.tsx',
    'web/src/panels/charts.tsx',
    'web/src/panels/context.ts',
    'web/src/panels/controls.tsx',
    'web/src/panels/differences.tsx',
    'web/src/panels/divisions.tsx',
    'web/src/panels/edge-effects.tsx',
    'web/src/panels/export.tsx',
    'web/src/panels/figure.tsx',
    'web/src/panels/following.tsx',
    'web/src/panels/form.tsx',
    'web/src/panels/found-lists.tsx',
    'web/src/panels/graph-map.tsx',
    'web/src/panels/header.tsx',
    'web/src/panels/hooks.ts',
    'web/src/panels/lists.tsx',
    'web/src/panels/predictions.tsx',
    'web/src/panels/profile.tsx',
    'web/src/panels/progress.tsx',
    'web/src/panels/run.tsx',
    'web/src/panels/save.tsx',
    'web/src/panels/search.tsx',
    'web/src/panels/stage.tsx',
    'web/src/panels/table.tsx',
    'web/src/panels/tie-matrix.tsx',
    'web/src/panels/timeline.tsx',
    'web/src/panels/vertex-change.tsx',
    'web/src/panels/vertex.tsx',
    'web/src/pictures.ts',
    'web/src/shown.ts',
    'web/src/style/base.css',
    'web/src/style/charts.css',
    'web/src/style/figure.css',
    'web/src/style/findings.css',
    'web/src/style/layout.css',
    'web/src/style/panels.css',
    'web/src/view.ts',
    'web/src/workspace.tsx',
  ),
)

explorer_resources = import('gnome').compile_resources('resources', 'resources.xml',
  source_dir: meson.current_build_dir(),
  dependencies: web_bundle,
)

feature_targets += executable('predsub-explore',
  'edges.c', 'job.c', 'labels.c', 'main.c', 'packer.c', 'page.c', 'payload.c', 'server.c', 'session.c',
  'study.c', 'tables.c',
  link_whole: static_library('resources', explorer_resources, c_args: '-w', dependencies: gio),
  dependencies: [command_line, math, soup],
  kwargs: installed_program,
)
features_built += 'explorer'

# The command looks for the explorer beside itself, in the build tree as when installed.
run_command('ln', '-sfn', '../explorer/predsub-explore', meson.current_build_dir() / '..' / 'cli', check: true)
