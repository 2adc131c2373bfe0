#include "stack-axis.h"

#include <math.h>

/* Signs that some matrices are those of graphs. The stronger has the higher bit. */
enum { CONSTANT_DIAGONAL = 1, SYMMETRIC = 2 };

/* Equal up to the rounding of floats, or both without a finite value. */
static gboolean are_alike(double a, double b) {
  return isfinite(a) && isfinite(b) ? fabs(a - b) <= 1e-5 * fabs(a) : !isfinite(a) && !isfinite(b);
}

/* The signs that all the matrices along one axis of a cube show. */
static int signs_of(const NpyArray *array, gboolean last, const ReadOptions *options) {
  int signs = CONSTANT_DIAGONAL | SYMMETRIC;
  for (gint64 k = 0; signs && k < array->shape[0] && read_go_on(options, NULL); k++) {
    NpyMatrix view = npy_matrix(array, last, k);
    for (gint64 i = 0; i < view.rows; i++) {
      if (!are_alike(npy_cell(array, &view, i, i), npy_cell(array, &view, 0, 0)))
        signs &= ~CONSTANT_DIAGONAL;
      for (gint64 j = 0; (signs & SYMMETRIC) && j < i; j++)
        if (!are_alike(npy_cell(array, &view, i, j), npy_cell(array, &view, j, i)))
          signs &= ~SYMMETRIC;
    }
  }
  return signs;
}

gboolean stack_find_axis(const NpyArray *array, gboolean usually_last, const ReadOptions *options,
                         gboolean *last, GError **error) {
  const gint64 *sides = array->shape;
  NpyShape whole = npy_shape(array);
  Short shape = npy_shape_text(&whole);
  gboolean first_fits = sides[1] == sides[2], last_fits = sides[0] == sides[1];
  const char *sign = NULL;
  if (options->stack_axis != STACK_AXIS_AUTO || sides[0] == 1 || sides[2] == 1) {
    *last = options->stack_axis == STACK_AXIS_AUTO ? sides[0] > 1
                                                   : options->stack_axis == STACK_AXIS_LAST;
    return TRUE;
  }
  if (options->bipartite) {
    *last = usually_last;
    if (!(usually_last ? first_fits : last_fits)) sign = "as is usual in this format";
  } else if (first_fits != last_fits) {
    *last = last_fits;
    return TRUE;
  } else if (!first_fits) {
    return fail(error, PREDSUB_ERROR_DATA,
                "the array is %s, and a stack of adjacency matrices is n by n by k, or k by n by "
                "n; if their rows and columns are two kinds of vertex, give --bipartite",
                shape.text);
  } else {
    int along_first = signs_of(array, FALSE, options), along_last = signs_of(array, TRUE, options);
    *last = along_last > along_first;
    if ((along_first | along_last) & SYMMETRIC)
      sign = "as those are symmetric";
    else if (along_first != along_last)
      sign = "as those have constant diagonals";
  }
  if (!sign)
    return fail(error, PREDSUB_ERROR_DATA,
                "the array is %s, and its matrices may lie along either axis; give --stack-axis "
                "first for A[k, :, :], or --stack-axis last for A[:, :, k]",
                shape.text);
  read_notice(options,
              "took the matrices of the array (%s) along its %s axis, %s; --stack-axis chooses",
              shape.text, *last ? "last" : "first", sign);
  return TRUE;
}
