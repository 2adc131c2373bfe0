# The way from the installed command to its library, so that a prefix can be anywhere, or be moved.
command_rpath = get_option('prefix') / get_option('libdir')
if not fs.is_absolute(get_option('bindir')) and not fs.is_absolute(get_option('libdir'))
  command_rpath = origin
  foreach level : get_option('bindir').split('/')
    command_rpath = command_rpath / '..'
  endforeach
  command_rpath = command_rpath / get_option('libdir')
endif
installed_program = {'install': true, 'install_dir': program_folder}
# Older versions of meson-python ignore install_rpath.
installed_program += wheel ? {'link_args': '-Wl,-rpath,' + origin} : {'install_rpath': command_rpath}

command_parts = static_library('predsub-command', 'command.c', 'help.c', 'inputs.c', 'launcher.c', 'process.c', 'run.c', 'terminal.c',
  include_directories: ['../io/bytes', core_include],
  link_with: support_library,
  dependencies: [predsub, json],
)
command_line = declare_dependency(
  link_with: command_parts,
  include_directories: ['.', '../io/bytes', core_include],
  dependencies: [predsub, json, dependency('threads')],
)

predsub_command = executable('predsub', 'main.c',
  dependencies: command_line,
  kwargs: installed_program,
)

manual_writer = executable('write-manual', 'write-manual.c', dependencies: command_line)
manual_pages = []
foreach kind, place : {
  'man': ['predsub.1', get_option('mandir') / 'man1'],
  'bash': ['predsub.bash', get_option('datadir') / 'bash-completion' / 'completions'],
}
  manual_pages += custom_target(
    output: place[0],
    command: [manual_writer, kind],
    env: {'PREDSUB_PLUGIN_PATH': ''},
    capture: true,
    depends: operations_module,
    install: not wheel,
    install_dir: place[1],
  )
endforeach
