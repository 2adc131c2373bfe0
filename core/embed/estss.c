#include "embed/estss.h"

#include "base/random.h"
#include "embed/ase.h"
#include "linalg/dense.h"

#include <stdlib.h>
#include <string.h>

enum { OVERLAP = -1 };

typedef struct {
  const PsContext *context;
  PsOperator *a;
  PsEmbedOptions options;
  PsFit *fit;
  int32_t *part_of; /* for each vertex its part, or OVERLAP */
  int32_t *members; /* of the subgraph in hand */
} Job;

int32_t ps_estss_overlap(int32_t vertices, int32_t size, int parts) {
  return (int32_t)(((int64_t)parts * size - vertices) / (parts - 1));
}

/* Assigns the vertices outside the overlap to parts of equal size, at random. */
static void assign_parts(const Job *job, int parts) {
  int32_t *others = job->members, count = 0;
  memset(job->part_of, 0, (size_t)job->a->shape.vertices * sizeof(int32_t));
  for (int32_t k = 0; k < job->fit->subsample.size; k++)
    job->part_of[job->fit->subsample.members[k]] = OVERLAP;
  for (int32_t vertex = 0; vertex < job->a->shape.vertices; vertex++)
    if (job->part_of[vertex] != OVERLAP) others[count++] = vertex;
  PsRandom random = {ps_derive(job->options.seed, PS_STREAM_PARTS)};
  for (; count > 0; count--) {
    uint64_t pick = ps_random_bits(&random) % (uint64_t)count;
    job->part_of[others[pick]] = count % parts;
    others[pick] = others[count - 1];
  }
}

/* Adds a piece to the result: the first as it is, the others rotated onto it. */
static PsStatus stitch(const Job *job, const PsEmbedding *piece, bool first) {
  PsEmbedding *whole = &job->fit->embedding;
  int64_t dim = piece->dim, rows = ps_embedding_rows(piece), shared = 0;
  size_t row_bytes = (size_t)dim * sizeof(double);
  double *ours = ps_alloc(2 * rows * dim + dim * dim, sizeof(double));
  if (!ours) return PS_NO_MEMORY;
  double *theirs = ours + rows * dim, *rotation = theirs + rows * dim;
  for (int64_t k = 0; k < rows; k++) {
    if (job->part_of[job->members[k % piece->vertices]] != OVERLAP) continue;
    memcpy(ours + shared * dim, ps_embedding_row(piece, k), row_bytes);
    memcpy(
        theirs + shared++ * dim,
        ps_embedding_row(whole, ps_member_row(whole->vertices, job->members, piece->vertices, k)),
        row_bytes);
  }
  PsStatus status = first ? PS_OK : ps_dense_procrustes(ours, theirs, shared, piece->dim, rotation);
  if (status == PS_OK && !first)
    ps_dense_multiply(piece->positions, rotation, rows, piece->dim, piece->dim, ours);
  for (int64_t k = 0; k < rows; k++)
    if (first || job->part_of[job->members[k % piece->vertices]] != OVERLAP)
      memcpy(
          ps_embedding_row(whole, ps_member_row(whole->vertices, job->members, piece->vertices, k)),
          (first ? piece->positions : ours) + k * dim, row_bytes);
  free(ours);
  return status;
}

static PsStatus embed_part(Job *job, int part) {
  PsContext inner = *job->context;
  inner.quiet = true;
  int32_t size = 0;
  for (int32_t vertex = 0; vertex < job->a->shape.vertices; vertex++)
    if (job->part_of[vertex] == OVERLAP || job->part_of[vertex] == part)
      job->members[size++] = vertex;
  PsOperator *subgraph = NULL;
  PsFit piece = {0};
  PsStatus status =
      job->a->methods->induce(&inner, job->a, &(PsSubsample){job->members, size}, &subgraph);
  if (status == PS_OK) status = ps_ase(&inner, subgraph, &job->options, &piece);
  if (status == PS_OK && part == 0) {
    /* The first subgraph settles an automatic dimension. */
    job->options.dim = piece.embedding.dim;
    job->fit->scree = piece.scree;
    piece.scree = (PsScree){0};
    status = ps_embedding_init(&job->fit->embedding, job->a->shape.vertices,
                               piece.embedding.directed, job->options.dim);
  }
  if (status == PS_OK) {
    /* The RDPG has no place for a negative eigenvalue. */
    for (int64_t row = 0; row < ps_embedding_rows(&piece.embedding); row++)
      for (int c = piece.embedding.positive; c < piece.embedding.dim; c++)
        ps_embedding_row(&piece.embedding, row)[c] = 0;
    job->fit->size = (int32_t)ps_max(job->fit->size, size);
    job->fit->embedding.single |= piece.embedding.single;
    status = stitch(job, &piece.embedding, part == 0);
  }
  ps_fit_clear(&piece);
  ps_operator_free(subgraph);
  return status;
}

static PsStatus turn_to_principal_axes(PsEmbedding *embedding) {
  const double rounding = 1e-9; /* an eigenvalue below this share of the largest is zero */
  int64_t dim = embedding->dim, rows = ps_embedding_rows(embedding);
  double *axes = ps_alloc(dim * dim + 2 * dim, sizeof(double));
  if (!axes) return PS_NO_MEMORY;
  double *values = axes + dim * dim, *copy = values + dim;
  ps_dense_gram(embedding->positions, rows, embedding->dim, axes);
  PsStatus status = ps_dense_eigen(embedding->dim, axes, values);
  for (int64_t c = 0; status == PS_OK && c < dim; c++)
    embedding->values[c] = values[dim - 1 - c] > rounding * values[dim - 1]
                               ? values[dim - 1 - c] / (embedding->directed ? 2 : 1)
                               : 0;
  for (int64_t row = 0; status == PS_OK && row < rows; row++) {
    double *x = ps_embedding_row(embedding, row);
    memcpy(copy, x, (size_t)dim * sizeof(double));
    for (int64_t c = 0; c < dim; c++)
      x[c] = embedding->values[c] > 0 ? ps_dot(copy, axes + (dim - 1 - c) * dim, dim) : 0;
  }
  free(axes);
  return status;
}

PsStatus ps_estss(const PsContext *context, PsOperator *a, const PsEmbedOptions *options,
                  PsFit *fit) {
  Job job = {context, a, *options, fit, ps_alloc(2L * a->shape.vertices, sizeof(int32_t)), NULL};
  if (!job.part_of) return PS_NO_MEMORY;
  job.members = job.part_of + a->shape.vertices;
  int parts = (int)ps_max(1, ps_min(options->parts, a->shape.vertices - fit->subsample.size));
  assign_parts(&job, parts);
  fit->size = 0;
  PsStatus status = PS_OK;
  for (int part = 0; status == PS_OK && part < parts; part++) {
    status = ps_progress(context, "embedding the parts", (double)part / parts);
    if (status == PS_OK) status = embed_part(&job, part);
  }
  free(job.part_of);
  return status == PS_OK ? turn_to_principal_axes(&fit->embedding) : status;
}
