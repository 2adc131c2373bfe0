# Only under ThreadSanitizer is this run; it is always compiled, for the linter.
racy = executable('racy', 'racy.c', dependencies: openmp)

if not checks_threads
  subdir_done()
endif
if cc.get_id() != 'clang'
  error('ThreadSanitizer cannot see inside libgomp; set CC=clang and CXX=clang++')
endif

# The command, linked again with the functions that tell ThreadSanitizer of GLib's locks.
noted_command = executable('predsub',
  objects: predsub_command.extract_all_objects(recursive: false),
  link_whole: lock_notes,
  export_dynamic: true,
  dependencies: command_line,
)

race_programs = [noted_command, operations_module, racy]
alias_target('race-checks', race_programs, unit_tests, product)
