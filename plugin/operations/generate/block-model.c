#include "block-model.h"

#include "generate/models.h"
#include "report.h"

#include <math.h>

enum { DEFAULT_BLOCKS = 4 };

void block_model_add_options(PredsubOperationClass *klass) {
  add_auto_integer(klass, "blocks", "K",
                   "Blocks of a block model; auto is 4, or what --sizes or --matrix gives", 1,
                   PREDSUB_MAX_DIM);
  add_number(klass, "within", "P", "The probability of an edge within a block", 0, 1, 0.01);
  add_number(klass, "between", "P", "The probability of an edge between blocks", 0, 1, 0.002);
  add_text(klass, "sizes", "LIST",
           "The vertices in each block, such as 500,300; equal if not given", NULL);
  add_text(klass, "matrix", "LIST", "All K x K probabilities row by row, such as 0.1,0.02,0.02,0.3",
           NULL);
  add_number(
      klass, "degree-spread", "S",
      "Make the block model degree-corrected: the standard deviation of the logarithms of the "
      "vertices' expected degrees, such as 1",
      0, 3, 0);
  add_flag(klass, "directed", "Make the block model directed; --matrix then need not be symmetric");
}

const char *const BLOCK_MODEL_OPTIONS[] = {"blocks", "within",        "between",  "sizes",
                                           "matrix", "degree-spread", "directed", NULL};

void block_model_report_unused(PredsubOperation *operation, int32_t vertices,
                               PredsubResult *result) {
  int asked = 0;
  g_object_get(operation, "vertices", &asked, NULL);
  if (predsub_operation_is_given(operation, "matrix"))
    report_unused(result, operation, OPTIONS("within", "between"), "when --matrix is given");
  if (asked != vertices)
    report_unused(result, operation, OPTIONS("vertices"), "when --sizes is given");
}

/* Appends the numbers of a list option, which must lie in [0, most]. If `most` is above 1 they are
 * counts, and must be whole. */
static gboolean read_list(PredsubOperation *operation, const char *name, double most,
                          GArray *numbers, GError **error) {
  g_autofree char *text = NULL;
  g_object_get(operation, name, &text, NULL);
  g_auto(GStrv) items = g_strsplit_set(text ? text : "", ",;", -1);
  for (char **item = items; *item; item++) {
    char *end = NULL;
    double number = g_ascii_strtod(g_strstrip(*item), &end);
    if (end == *item || *end || !(number >= 0 && number <= most) ||
        (most > 1 && number != floor(number)))
      return fail(error, PREDSUB_ERROR_USAGE,
                  "--%s takes %snumbers from 0 to %s between commas, not %s", name,
                  most > 1 ? "whole " : "", rounded(most, 12).text, quoted(*item, -1).text);
    g_array_append_val(numbers, number);
  }
  return TRUE;
}

/* Checks the sizes of the blocks, and sets `vertices` to their sum. Without --sizes, the vertices
 * are divided as evenly as possible. */
static gboolean fill_sizes(PredsubOperation *operation, int blocks, GArray *sizes,
                           int32_t *vertices, GError **error) {
  g_object_get(operation, "vertices", vertices, NULL);
  for (int64_t block = 0, given = sizes->len; given == 0 && block < blocks; block++) {
    int64_t size = *vertices * (block + 1) / blocks - *vertices * block / blocks;
    g_array_append_vals(sizes, &(double){(double)size}, 1);
  }
  double total = 0;
  for (guint block = 0; block < sizes->len; block++) total += g_array_index(sizes, double, block);
  if ((int)sizes->len != blocks)
    return fail(error, PREDSUB_ERROR_USAGE, "--sizes lists %u blocks, not %d", sizes->len, blocks);
  if (total < 1 || total > PREDSUB_MAX_VERTICES ||
      (is_changed(operation, "vertices") && total != *vertices))
    return fail(error, PREDSUB_ERROR_USAGE, "--sizes adds up to %s, which does not fit --vertices",
                rounded(total, 15).text);
  *vertices = (int32_t)total;
  return TRUE;
}

/* Checks the matrix of probabilities. Without --matrix, it has --within on its diagonal and
 * --between elsewhere. */
static gboolean fill_matrix(PredsubOperation *operation, int blocks, GArray *matrix,
                            GError **error) {
  double within = 0, between = 0;
  g_object_get(operation, "within", &within, "between", &between, NULL);
  for (int k = 0, given = (int)matrix->len; given == 0 && k < blocks * blocks; k++)
    g_array_append_vals(matrix, k % (blocks + 1) == 0 ? &within : &between, 1);
  if ((int)matrix->len != blocks * blocks)
    return fail(error, PREDSUB_ERROR_USAGE, "--matrix has %u numbers, and %d blocks need %d",
                matrix->len, blocks, blocks * blocks);
  for (int k = 0; !is_changed(operation, "directed") && k < blocks * blocks; k++)
    if (g_array_index(matrix, double, k) !=
        g_array_index(matrix, double, k % blocks * blocks + k / blocks))
      return fail(error, PREDSUB_ERROR_USAGE,
                  "--matrix is not symmetric in row %d, column %d; that needs --directed",
                  k / blocks + 1, k % blocks + 1);
  return TRUE;
}

gboolean block_model_read(PredsubOperation *operation, PsEmbedding *model, int32_t **labels,
                          GError **error) {
  g_autoptr(GArray) sizes = g_array_new(FALSE, FALSE, sizeof(double)),
                    matrix = g_array_new(FALSE, FALSE, sizeof(double));
  int blocks = 0;
  int32_t vertices = 0;
  g_object_get(operation, "blocks", &blocks, NULL);
  if (!read_list(operation, "sizes", PREDSUB_MAX_VERTICES, sizes, error) ||
      !read_list(operation, "matrix", 1, matrix, error))
    return FALSE;
  if (blocks == 0)
    blocks = sizes->len > 0    ? (int)sizes->len
             : matrix->len > 0 ? (int)ceil(sqrt(matrix->len))
                               : DEFAULT_BLOCKS;
  if (blocks > PREDSUB_MAX_DIM)
    return fail(error, PREDSUB_ERROR_USAGE, "%d blocks are more than the limit of %d", blocks,
                PREDSUB_MAX_DIM);
  if (!fill_sizes(operation, blocks, sizes, &vertices, error) ||
      !fill_matrix(operation, blocks, matrix, error) ||
      !check_memory((1.0 + is_changed(operation, "directed")) * model_bytes(vertices, blocks),
                    "this model", error))
    return FALSE;

  *labels = ps_alloc(vertices, sizeof(int32_t));
  if (!*labels) return fail_memory(error);
  for (int32_t block = 0, vertex = 0; block < blocks; block++)
    for (int32_t k = 0; k < (int32_t)g_array_index(sizes, double, block); k++)
      (*labels)[vertex++] = block + 1;
  double spread = 0;
  int seed = 0;
  g_object_get(operation, "degree-spread", &spread, "model-seed", &seed, NULL);
  const double *probabilities = &g_array_index(matrix, double, 0);
  PsStatus status = is_changed(operation, "directed")
                        ? ps_model_directed_blocks(vertices, *labels, blocks, probabilities, model)
                        : ps_model_blocks(vertices, *labels, blocks, probabilities, model);
  if (status == PS_OK && spread > 0)
    status = ps_model_spread_degrees(model, *labels, spread, (uint64_t)seed);
  return check_status(status, error);
}
