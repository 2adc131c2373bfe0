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
  'analyse/links.c',
  'base/base.c',
  'base/scratch.c',
  'base/sort.c',
  'compare/anchored.c',
  'compare/distance.c',
  'compare/pair.c',
  'compare/paper-tests.c',
  'compare/replicates.c',
  'compare/two-sample.c',
  'compare/verdict.c',
  'embed/algorithm1.c',
  'embed/ase.c',
  'embed/columns.c',
  'embed/dimension.c',
  'embed/embed.c',
  'embed/embedding.c',
  'embed/estss.c',
  'embed/fit.c',
  'embed/held-out.c',
  'embed/predict.c',
  'embed/refine.c',
  'generate/boxes.c',
  'generate/edge-sampler.c',
  'generate/models.c',
  'graph/bucket.c',
  'graph/build.c',
  'graph/edges.c',
  'graph/filter.c',
  'graph/graph.c',
  'graph/induce.c',
  'graph/run-file.c',
  'graph/stream-survey.c',
  'graph/stream.c',
  'graph/subsample.c',
  'graph/weights.c',
  'kernels/dispatch.c',
  'kernels/portable.c',
  'linalg/column-product.c',
  'linalg/dense.c',
  'linalg/eigensolver.c',
  'linalg/graph-operator.c',
  'linalg/lanczos.c',
  'linalg/noise.c',
  'linalg/operator.c',
  'linalg/panels.c',
  'linalg/slices.c',
  'linalg/spectrum.c',
  'linalg/start.c',
  'linalg/stopping.c',
  'linalg/stream-operator.c',
  'linalg/stream-product.c',
  'linalg/sum-operator.c',
  link_whole: vector_kernels,
  dependencies: core_needs,
  gnu_symbol_visibility: 'hidden',
)

core = declare_dependency(link_with: core_library, include_directories: core_include, dependencies: core_needs)
