mpi_packages = {'auto': ['ompi-c', 'mpich'], 'openmpi': ['ompi-c'], 'mpich': ['mpich']}
mpi = dependency('', required: false)
foreach package : mpi_packages[get_option('mpi_library')]
  if not mpi.found() and get_option('mpi').allowed()
    mpi = dependency(package, include_type: 'system', required: false)
  endif
endforeach
if not get_option('mpi').require(mpi.found(), error_message: 'it needs Open MPI or MPICH').allowed()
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
