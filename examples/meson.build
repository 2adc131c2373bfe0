# Compiled here so that the warnings and the linter see them; tests/hosts builds the first two as users do.
if not get_option('tests').disabled()
  static_library('examples', 'host.c', 'module.c', dependencies: [predsub, igraph])
  example_host = executable('attributes', 'attributes.c', dependencies: [predsub, igraph])
endif
