package_folder = site_folder / 'predsub'

foreach file : [
  '__init__.py',
  '__init__.pyi',
  '__main__.py',
  '_anndata.py',
  '_arrays.py',
  '_arrow.py',
  '_c.py',
  '_edge_plot.py',
  '_explorer.py',
  '_export.py',
  '_frames.py',
  '_graphs.py',
  '_handles.py',
  '_ids.py',
  '_indexed.py',
  '_introspection.py',
  '_library.py',
  '_lists.py',
  '_matrices.py',
  '_notices.py',
  '_operations.py',
  '_pickling.py',
  '_places.py',
  '_plots.py',
  '_reading.py',
  '_results.py',
  '_running.py',
  '_series_plot.py',
  '_signatures.py',
  '_sources.py',
  '_stacks.py',
  '_table.py',
  '_tables.py',
  '_torch.py',
  '_vertex_data.py',
  'estimator.py',
  'estimators.py',
  'py.typed',
]
  configure_file(input: file, output: file, copy: true, install: true, install_dir: package_folder)
endforeach

configure_file(
  input: '_location.py.in',
  output: '_location.py',
  configuration: {
    'package': get_option('prefix') / package_folder,
    'libdir': get_option('prefix') / library_folder,
    'bindir': get_option('prefix') / program_folder,
  },
  install: true,
  install_dir: package_folder,
)
subdir('compat')
features_built += 'python'
