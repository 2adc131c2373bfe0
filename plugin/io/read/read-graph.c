#include "read-graph.h"

#include "advice.h"
#include "edge-list.h"
#include "matrix.h"

static PredsubGraph *read_table(Source *source, const ReadOptions *options, GError **error) {
  g_auto(Sample) sample = {0};
  Layout layout;
  const Format *asked = source->format;
  guint notices = options->notices->len;
  if (!source_lay_out(source, options, &sample, &layout, error)) return NULL;
  if (layout.format != PREDSUB_FORMAT_MATRIX) {
    PredsubGraph *graph = read_edge_list(&source->input, &sample, &layout, options, error);
    if (!graph) advise(source, &sample, options, error);
    return graph;
  }
  if (source->excerpt) { /* a matrix is read from the text, so start again with all of it */
    source->format = asked;
    g_ptr_array_set_size(options->notices, (int)notices);
    return source_render_whole(source, error) ? read_table(source, options, error) : NULL;
  }
  g_auto(Cells) cells = {0};
  g_auto(Described) described;
  described_init(&described);
  described.first_number = source->first_number;
  ReadOptions own = *options;
  /* A matrix has only one set of names. --names may be meant for another input of the same run. */
  own.names = NULL;
  return matrix_read(&source->input, &sample, &layout.grid, &own, &cells, error) &&
                 cells_describe(&cells, &own, &described, error)
             ? described_to_graph(&described, &own, error)
             : NULL;
}

PredsubGraph *read_graph(Source *source, const ReadOptions *options, GError **error) {
  const Format *format = source->format;
  if (format && format->open) return format->open(source, options, error);
  if (!format || !format->parse) return read_table(source, options, error);
  g_auto(Described) described;
  described_init(&described);
  return format->parse(source, options, &described, error)
             ? described_to_graph(&described, options, error)
             : NULL;
}
