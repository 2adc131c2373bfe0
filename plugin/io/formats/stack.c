#include "stack.h"

#include "cells.h"
#include "graph-private.h"
#include "stack-axis.h"

#include <math.h>

typedef struct {
  NpyArray array;
  NpyMatrix view; /* of the matrix, or of the list of its entries */
  gboolean sparse;
  gint64 rows, columns;
  char *name;
} Layer;

struct Stack {
  GArray *layers;
  gboolean matlab;
};

static void layer_clear(gpointer layer) {
  npy_clear(&((Layer *)layer)->array);
  g_free(((Layer *)layer)->name);
}

void stack_begin(const ReadOptions *options, gboolean matlab) {
  g_clear_pointer(&options->reading->stack, stack_free);
  Stack *stack = options->reading->stack = g_new(Stack, 1);
  *stack = (Stack){g_array_new(FALSE, FALSE, sizeof(Layer)), matlab};
  g_array_set_clear_func(stack->layers, layer_clear);
}

void stack_free(Stack *stack) {
  g_array_unref(stack->layers);
  g_free(stack);
}

gboolean stack_load(ByteSource *source, const char *name, const ReadOptions *options,
                    GError **error) {
  g_auto(NpyArray) array = {0};
  g_autoptr(GBytes) bytes = byte_source_read_all(source, error);
  return bytes && npy_of_bytes(&array, bytes, error) &&
         stack_add(&array, name, NULL, options, error);
}

guint stack_count(const Stack *stack) { return stack->layers->len; }

gboolean stack_add(const NpyArray *array, const char *name, const NpyShape *sparse,
                   const ReadOptions *options, GError **error) {
  enum { MOST_LAYERS = 100000 };
  Stack *stack = options->reading->stack;
  gboolean several = array->dimensions > 2, last = FALSE;
  if (npy_is_text(array))
    return fail(error, PREDSUB_ERROR_DATA,
                "the NumPy array of strings is no list of edges, and a matrix needs numbers");
  if (several && !stack_find_axis(array, stack->matlab, options, &last, error)) return FALSE;
  gint64 count = several ? array->shape[last ? 2 : 0] : 1;
  if (count == 0 || stack->layers->len + count > MOST_LAYERS)
    return fail(error, PREDSUB_ERROR_DATA, "a stack must have from 1 to %s",
                counted(MOST_LAYERS, "matrix", "matrices").text);
  for (gint64 k = 0; k < count; k++) {
    NpyMatrix view = npy_matrix(array, last, k);
    Layer layer = {*array,
                   view,
                   sparse != NULL,
                   sparse ? sparse->sides[0] : view.rows,
                   sparse ? sparse->sides[1] : view.columns,
                   several ? g_strdup_printf("%" G_GINT64_FORMAT, k + 1) : g_strdup(name)};
    g_bytes_ref(array->bytes);
    g_array_append_val(stack->layers, layer);
  }
  return TRUE;
}

/* An infinite value on the diagonal, as Fisher's z of a correlation has, is taken for a gap. */
static gboolean add_cell(Cells *cells, gint64 row, gint64 column, double value,
                         const ReadOptions *options, GError **error) {
  return (isinf(value) && row == column && !options->bipartite && !options->wants_matrix) ||
         cells_add(cells, row, column, value, error);
}

static gboolean list_sparse(const Layer *layer, Cells *cells, const ReadOptions *options,
                            GError **error) {
  enum { ENTRIES_A_POLL = 1 << 16 };
  for (gint64 k = 0; k < layer->view.rows; k++) {
    double row = npy_cell(&layer->array, &layer->view, k, 0),
           column = npy_cell(&layer->array, &layer->view, k, 1);
    if (!(row >= 0 && row < (double)layer->rows && column >= 0 && column < (double)layer->columns))
      return fail(error, PREDSUB_ERROR_DATA, "the matrix is damaged: an entry lies outside it");
    if ((k % ENTRIES_A_POLL == 0 && !read_go_on(options, error)) ||
        !add_cell(cells, (gint64)row, (gint64)column, npy_cell(&layer->array, &layer->view, k, 2),
                  options, error))
      return FALSE;
  }
  return TRUE;
}

/* Goes through the cells in the order in which they are stored. */
static gboolean list_dense(const Layer *layer, Cells *cells, const ReadOptions *options,
                           GError **error) {
  gboolean by_columns = layer->array.by_columns;
  gint64 lines = by_columns ? layer->columns : layer->rows,
         length = by_columns ? layer->rows : layer->columns;
  for (gint64 line = 0; length > 0 && line < lines; line++) {
    if (!read_go_on(options, error)) return FALSE;
    for (gint64 k = 0; k < length; k++) {
      gint64 row = by_columns ? k : line, column = by_columns ? line : k;
      double value = npy_cell(&layer->array, &layer->view, row, column);
      if (value != 0 && !add_cell(cells, row, column, value, options, error)) return FALSE;
    }
  }
  return TRUE;
}

static gboolean describe(guint index, const ReadOptions *options, Described *described,
                         GError **error) {
  const Stack *stack = options->reading->stack;
  const Layer *layer = &g_array_index(stack->layers, Layer, index);
  g_auto(Cells) cells = {layer->rows, layer->columns, .entries.weighted = true};
  described->first_number = stack->matlab ? 1 : 0;
  if (stack->layers->len > 1) reading_set(&options->reading->layer, layer->name);
  return graph_check_size((double)MAX(layer->rows, layer->columns), error) &&
         (layer->sparse ? list_sparse : list_dense)(layer, &cells, options, error) &&
         cells_describe(&cells, options, described, error);
}

PredsubGraph *stack_read(guint layer, const ReadOptions *options, GError **error) {
  g_auto(Described) described;
  described_init(&described);
  return describe(layer, options, &described, error)
             ? described_to_graph(&described, options, error)
             : NULL;
}

/* Puts names in the order of the numbers in them, so that A2 comes before A10. */
static int compare_layers(gconstpointer a, gconstpointer b) {
  const char *first = ((const Layer *)a)->name, *second = ((const Layer *)b)->name;
  for (;; first++, second++) {
    gsize digits[] = {strspn(first, "0123456789"), strspn(second, "0123456789")};
    if (digits[0] != digits[1]) return digits[0] < digits[1] ? -1 : 1;
    if (*first != *second || !*first) return *first - *second;
  }
}

/* The layer that --layer names, or the number of layers if there is none. Layers that are not
 * named by numbers also go by their places. */
static guint find_layer(GPtrArray *names, const char *wish) {
  guint found = 0;
  guint64 place = 0;
  if (g_ptr_array_find_with_equal_func(names, wish, g_str_equal, &found)) return found;
  return !g_ascii_isdigit(*(char *)names->pdata[0]) &&
                 g_ascii_string_to_unsigned(wish, 10, 1, names->len, &place, NULL)
             ? (guint)place - 1
             : names->len;
}

/* The layers of a cell array are named by their places, so a gap shows that one was left out. */
static void note_gap(GPtrArray *names, const ReadOptions *options) {
  guint64 number = 0;
  for (guint k = 0; k < names->len &&
                    g_ascii_string_to_unsigned(names->pdata[k], 10, 0, G_MAXINT, &number, NULL);
       k++)
    if (number > k + 1) {
      read_notice(options, "left out the elements that hold no such matrix, such as number %u",
                  k + 1);
      return;
    }
}

gboolean stack_parse(Source *source, const ReadOptions *options, Described *described,
                     GError **error) {
  Reading *reading = options->reading;
  GArray *layers = reading->stack->layers;
  if (layers->len == 1) return describe(0, options, described, error);
  g_array_sort(layers, compare_layers);
  g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
  for (guint k = 0; k < layers->len; k++)
    g_ptr_array_add(names, g_strdup(g_array_index(layers, Layer, k).name));
  guint chosen = options->layer ? find_layer(names, options->layer) : names->len;
  if (chosen < names->len) return describe(chosen, options, described, error);
  if (read_time_flag(options))
    return fail(error, PREDSUB_ERROR_USAGE, "--%s needs times, and a stack of matrices has none",
                read_time_flag(options));
  if (options->wants_matrix)
    return fail(error, PREDSUB_ERROR_DATA, "it holds a stack of matrices, where one is wanted");
  if ((options->split || options->in_list) && !options->layer) {
    reading->layers = g_ptr_array_ref(names);
    if (reading->stack->matlab) note_gap(names, options);
  }
  const Layer *first = &g_array_index(layers, Layer, 0);
  NpyShape shape = first->array.dimensions > 2 ? npy_shape(&first->array) : (NpyShape){0};
  g_autofree char *sides = g_strdup_printf(" (%s)", npy_shape_text(&shape).text);
  return fail(error, PREDSUB_ERROR_DATA,
              "%s%s is a stack of %s, from %s to %s; choose one as in --layer %s, or read them "
              "all with compare or track",
              reading->member ? quoted(reading->member, -1).text : "the array",
              shape.dimensions > 0 ? sides : "", counted(names->len, "matrix", "matrices").text,
              quoted(first->name, -1).text, quoted(names->pdata[names->len - 1], -1).text,
              first->name);
}
