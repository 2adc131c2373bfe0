# Debian's gi belongs to Debian's Python, which need not be the first on PATH.
python = import('python').find_installation(fs.exists('/usr/bin/python3') ? '/usr/bin/python3' : 'python3',
  required: get_option('python'),
)
if not python.found()
  subdir_done()
endif
package_dir = get_option('prefix') / python.get_install_dir(pure: true) / 'predsub'

foreach file : ['__init__.py', '_arrays.py', '_graphs.py', '_library.py', '_lists.py', '_operations.py', '_results.py', '_tables.py', 'estimator.py', 'py.typed']
  configure_file(input: file, output: file, copy: true, install: true, install_dir: package_dir)
endforeach

configure_file(
  input: '_location.py.in',
  output: '_location.py',
  configuration: {'package': package_dir, 'libdir': get_option('prefix') / get_option('libdir')},
  install: true,
  install_dir: package_dir,
)
features_built += 'python'
