fuzz_entry = static_library('fuzz-entry', 'fuzz-parsers.c',
  include_directories: plugin_include,
  dependencies: [predsub, libarchive, zlib],
)

# Without libFuzzer the entry is still compiled, so that it stays in step with the library.
if get_option('fuzz')
  executable('fuzz-parsers',
    objects: predsub_library.extract_all_objects(recursive: true),
    link_whole: fuzz_entry,
    link_with: support_library,
    link_args: '-fsanitize=fuzzer',
    dependencies: library_needs,
  )
endif
