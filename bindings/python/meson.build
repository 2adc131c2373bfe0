if not wheel
  # Debian's numpy belongs to Debian's Python, which need not be the first on PATH.
  python = import('python').find_installation(fs.exists('/usr/bin/python3') ? '/usr/bin/python3' : 'python3',
    required: get_option('python'),
  )
endif
if not python.found()
  subdir_done()
endif
site_folder = python.get_install_dir(pure: not wheel)

configure_file(input: '_predsub_command.py', output: '_predsub_command.py', copy: true, install: true, install_dir: site_folder)
subdir('predsub')
