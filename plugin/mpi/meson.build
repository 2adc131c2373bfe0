mpi_packages = {'auto': ['ompi-c', 'mpich'], 'openmpi': ['ompi-c'], 'mpich': ['mpich']}
mpi = dependency(mpi_packages[get_option('mpi_library')], include_type: 'system', required: get_option('mpi'))
if not mpi.found()
  subdir_done()
endif

feature_targets += executable('predsub-mpi', 'main.c', dependencies: [command_line, mpi], kwargs: installed_program)
features_built += 'mpi'

# The tests try MPICH too, where both are installed.
mpich = dependency('mpich', include_type: 'system', required: false)
if mpich.found() and get_option('tests').enabled()
  feature_targets += executable('predsub-mpich', 'main.c', dependencies: [command_line, mpich])
  features_built += 'mpich'
endif

# The command looks for this program beside itself, in the build tree as when installed.
run_command('ln', '-sfn', '../mpi/predsub-mpi', meson.current_build_dir() / '..' / 'cli', check: true)
