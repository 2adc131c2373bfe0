core_include = include_directories('.')
core_needs = [math, openmp, openblas, lapacke]

# Each instruction set is compiled apart, so that the rest runs on any processor.
vector_kernels = []
if host_machine.cpu_family() == 'x86_64'
  foreach name, flags : {
    'avx2': ['-mavx2', '-mfma'],
    'avx512': ['-mavx512f', '-mavx512vl', '-mavx512dq', '-mfma', '-mpopcnt'],
  }
    vector_kernels += static_library('kernels-' + name, 'kernels' / name + '.c',
      c_args: flags,
      include_directories: core_include,
      gnu_symbol_visibility: 'hidden',
    )
  endforeach
endif

core_library = static_library('predsub-core',
  'algorithm1.c',
  'anchored.c',
  'ase.c',
  'base.c',
  'bucket.c',
  'clusters.c',
  'dense.c',
  'distance-test.c',
  'distance.c',
  'edges.c',
  'eigen.c',
  'embed.c',
  'embedding.c',
  'estss.c',
  'fit.c',
  'graph-build.c',
  'graph-induce.c',
  'graph.c',
  'kernels/dispatch.c',
  'kernels/portable.c',
  'krylov.c',
  'links.c',
  'models.c',
  'noise.c',
  'pair.c',
  'panels.c',
  'predict.c',
  'product.c',
  'refine.c',
  'replicates.c',
  'sampler.c',
  'slices.c',
  'spectrum.c',
  'streamed-product.c',
  'streamed.c',
  'subsample.c',
  'two-sample.c',
  'verdict.c',
  'weights.c',
  link_whole: vector_kernels,
  dependencies: core_needs,
  gnu_symbol_visibility: 'hidden',
)

core = declare_dependency(link_with: core_library, include_directories: core_include, dependencies: core_needs)
