foreach file : ['__init__.py', '_base.py', '_elbows.py', '_exact.py', '_graphs.py', '_omnibus.py', '_single.py']
  configure_file(input: file, output: file, copy: true, install: true, install_dir: package_folder / 'compat')
endforeach
