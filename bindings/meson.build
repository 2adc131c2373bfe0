introspection = get_option('introspection').require(
  get_option('b_sanitize') == 'none', error_message: 'the scanner cannot load a sanitized library',
)
scanner = dependency('gobject-introspection-1.0', required: introspection)

if scanner.found()
  feature_targets += import('gnome').generate_gir(predsub_library,
    sources: [introspected_headers, enums[1], files('../plugin/sdk/predsub-operation.c')],
    namespace: 'PredSub',
    nsversion: api_version,
    identifier_prefix: 'Predsub',
    symbol_prefix: 'predsub',
    includes: 'Gio-2.0',
    header: 'predsub.h',
    export_packages: 'predsub-' + api_version,
    dependencies: [core, gio, gmodule],
    extra_args: '--warn-all',
    fatal_warnings: true,
    install: true,
    kwargs: wheel ? {'install_gir': false, 'install_dir_typelib': library_folder} : {},
  )
  features_built += 'introspection'
endif

if get_option('python').allowed()
  subdir('python')
endif
subdir('r')
