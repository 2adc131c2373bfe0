# Only under ThreadSanitizer are these used; they are always compiled, for the linter.
round_robin = static_library('round-robin', 'round-robin.c')
racy = executable('racy', 'racy.c', link_whole: round_robin, dependencies: [openmp, dependency('dl')])

if not checks_threads
  subdir_done()
endif
if cc.get_id() != 'clang'
  error('ThreadSanitizer cannot see inside libgomp; set CC=clang and CXX=clang++')
endif

# The command, linked again with the functions that stand in front of GLib's locks and OpenMP's loops.
noted_command = executable('predsub',
  objects: predsub_command.extract_all_objects(recursive: false),
  link_whole: [lock_notes, round_robin],
  export_dynamic: true,
  dependencies: command_line,
)

race_programs = [noted_command, operations_module, racy]
alias_target('race-checks', race_programs, unit_tests, product)
