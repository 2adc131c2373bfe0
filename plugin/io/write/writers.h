/* The writer of each format, and the flat view of a result that they share. */
#pragma once

#include "support.h"
#include "write-rows.h"

/* One column of an array. */
typedef struct {
  char *title;
  PredsubArray *array;
  int column;
  const double *reals; /* its first number, if the array holds doubles */
  gint64 stride;       /* the distance in `reals` from one row to the next */
  gboolean single;     /* they were computed in single precision */
} Column;

typedef struct {
  GArray *columns; /* of Column */
  gint64 rows;
  PredsubArray *order; /* the rows in the order in which to write them; may be NULL */
} Table;

/* The columns of a result. If it has a graph, the vertices' names come before them and the
 * labels after. */
void table_of_result(Table *table, PredsubResult *result);

/* Append the columns of arrays, under their own titles unless one is given. A title that is taken
 * gets "_input" after it. */
void table_add_all(Table *table, GPtrArray *arrays);
void table_add(Table *table, PredsubArray *array, const char *title);
void table_init(Table *table, gint64 rows);
void table_clear(Table *table);

static inline const Column *table_column(const Table *table, guint k) {
  return &g_array_index(table->columns, Column, k);
}

/* The row to write in the k-th place. */
static inline gint64 table_row(const Table *table, gint64 k) {
  return table->order ? (gint64)predsub_array_get_number(table->order, k, 0) : k;
}

typedef struct {
  const char *text; /* NULL for a number */
  double number;
  gboolean boolean;
  gboolean single;
} Cell;

static inline Cell table_cell(const Table *table, gint64 row, guint k) {
  const Column *column = table_column(table, k);
  if (column->reals)
    return (Cell){.number = column->reals[row * column->stride], .single = column->single};
  return (Cell){predsub_array_get_text(column->array, row),
                predsub_array_get_number(column->array, row, column->column),
                predsub_array_get_element_type(column->array) == PREDSUB_ARRAY_BOOLEAN};
}

/* Writes a cell's finite number with the digits that it holds, and returns their length. */
static inline int cell_format(Cell cell, char out[NUMBER_ROOM]) {
  return cell.single ? number_format_single(cell.number, out) : number_format(cell.number, out);
}

static inline void write_cell_number(Output *output, Cell cell) {
  char text[NUMBER_ROOM];
  output_bytes(output, text, (gsize)cell_format(cell, text));
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Table, table_clear)

/* The graph of a result, for formats that hold attributes. Its vertices have their names, the
 * result's columns, and then the input's attributes. If the input was not an edge list, the
 * edges are as it gave them, so that they line up with its edge attributes. */
typedef struct {
  PredsubArray *names;
  PredsubArray *edges;
  gboolean directed;
  gboolean repeats; /* some edges may be loops or come twice */
  Table vertex_table;
  Table edge_table;
  Table graph_table;
} Attributed;

/* The vertices' names become the attribute `names_title`. */
gboolean attributed_of_result(Attributed *graph, PredsubResult *result, const char *names_title,
                              GError **error);
void attributed_clear(Attributed *graph);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Attributed, attributed_clear)

/* Adds a warning unless the result has it already, as a result may be written several times. */
static inline void warn_once(PredsubResult *result, const char *warning) {
  if (!g_strv_contains(predsub_result_get_warnings(result), warning))
    predsub_result_add_warning(result, warning);
}

/* Whether a result is a graph and nothing more, as that of convert is. Its only column may be
 * the sides of a two-mode graph. */
static inline gboolean is_graph_alone(PredsubResult *result) {
  PredsubGraph *graph = predsub_result_get_graph(result);
  return graph &&
         predsub_result_get_columns(result)->len <= (predsub_graph_get_sides(graph) != NULL);
}

/* What a format holds of a graph, beside its edges and their weights. */
typedef enum {
  HOLDS_ISOLATED = 1, /* vertices without edges */
  HOLDS_VERTEX_ATTRIBUTES = 2,
  HOLDS_OTHER_ATTRIBUTES = 4, /* of the edges and of the graph */
  HOLDS_ROWS = 8,             /* times, events and layers */
  HOLDS_ATTRIBUTED = HOLDS_ISOLATED | HOLDS_VERTEX_ATTRIBUTES | HOLDS_OTHER_ATTRIBUTES,
} Holds;

/* If the result is a graph alone, warns of each part of it that `format`, such as "GML", lacks. */
void warn_of_losses(PredsubResult *result, const char *format, Holds holds);

/* The threads for writing a result's graph, and what cancels that. */
PsContext writing_context(PredsubResult *result);

/* Sets `lists` to a view of a graph's adjacency lists, which are checked if they lie in a store. If
 * it holds only events, their pairs are put in `formed`. It must not be a streamed edge list. */
gboolean lists_of_graph(PredsubGraph *graph, const PsContext *context, PsGraph *formed,
                        PsGraph *lists, GError **error);

typedef gboolean (*Writer)(Output *output, PredsubResult *result, GError **error);

gboolean write_csv(Output *output, PredsubResult *result, GError **error);
gboolean write_tsv(Output *output, PredsubResult *result, GError **error);
gboolean write_edges_csv(Output *output, PredsubResult *result, GError **error);
gboolean write_edges_tsv(Output *output, PredsubResult *result, GError **error);
gboolean write_edges_plain(Output *output, PredsubResult *result, GError **error);
gboolean write_npy(Output *output, PredsubResult *result, GError **error);
gboolean write_word2vec(Output *output, PredsubResult *result, GError **error);
gboolean write_json(Output *output, PredsubResult *result, GError **error);
gboolean write_xlsx(Output *output, PredsubResult *result, GError **error);
gboolean write_gml(Output *output, PredsubResult *result, GError **error);
gboolean write_graphml(Output *output, PredsubResult *result, GError **error);

gboolean write_store(Output *output, PredsubResult *result, GError **error);
gboolean write_node_link(Output *output, PredsubResult *result, GError **error);
gboolean write_edges_xlsx(Output *output, PredsubResult *result, GError **error);
gboolean write_edges_npy(Output *output, PredsubResult *result, GError **error);

/* Text as a field of delimited text. */
void write_field(Output *output, const char *text);

/* Text as XML character data or an attribute's value. Fails on what XML 1.0 cannot hold. */
gboolean write_xml_text(Output *output, const char *text, GError **error);
