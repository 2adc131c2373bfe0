#include "attributes/matrix.h"

void ps_attributes_clear(PsAttributes *x) {
  ps_wide_clear(&x->measures);
  ps_graph_clear(&x->counts);
}

PsStatus ps_attributes_multiply(const PsContext *context, const PsAttributes *x, PsWide w,
                                PsWide y) {
  PsWide of_counts = ps_wide_rows(w, x->measures.width, w.rows);
  PS_TRY(ps_graph_multiply_wide(context, &x->counts, &(PsWideProduct){of_counts, y, 1}));
  return ps_wide_add_product(context, x->measures, w.data, y);
}

static PsStatus select_rows(const PsAttributes *x, const int32_t *rows, int32_t count,
                            PsAttributes *some) {
  int64_t entries = 0;
  for (int32_t k = 0; k < count; k++) entries += ps_graph_length(&x->counts, rows[k]);
  some->count_columns = x->count_columns;
  PS_TRY(ps_wide_init(&some->measures, count, x->measures.width));
  PS_TRY(ps_graph_init(&some->counts, count, false, true, entries));
  for (int32_t k = 0; k < count; k++) {
    int64_t from = x->counts.offsets[rows[k]], to = some->counts.offsets[k],
            length = ps_graph_length(&x->counts, rows[k]);
    memcpy(ps_wide_row(some->measures, k), ps_wide_row(x->measures, rows[k]),
           (size_t)x->measures.width * sizeof(float));
    memcpy(some->counts.targets + to, x->counts.targets + from, (size_t)length * sizeof(int32_t));
    memcpy(some->counts.weights + to, x->counts.weights + from, (size_t)length * sizeof(double));
    some->counts.offsets[k + 1] = to + length;
  }
  return PS_OK;
}

static PsStatus transpose(const PsGraph *lists, int32_t columns, PsGraph *out) {
  int64_t entries = ps_graph_entries(lists);
  PS_TRY(ps_graph_init(out, columns, false, true, entries));
  /* Each offset starts at the end of its list, and moves back as the list is filled. */
  memset(out->offsets, 0, ((size_t)columns + 1) * sizeof(int64_t));
  for (int64_t k = 0; k < entries; k++) out->offsets[lists->targets[k]]++;
  for (int32_t c = 0; c < columns; c++) out->offsets[c + 1] += out->offsets[c];
  for (int32_t row = lists->vertices - 1; row >= 0; row--)
    for (int64_t k = lists->offsets[row]; k < lists->offsets[row + 1]; k++) {
      int64_t place = --out->offsets[lists->targets[k]];
      out->targets[place] = row;
      out->weights[place] = lists->weights[k];
    }
  return PS_OK;
}

PsStatus ps_attribute_sample_init(const PsAttributes *x, const int32_t *rows, int32_t count,
                                  PsAttributeSample *sample) {
  *sample = (PsAttributeSample){0};
  PS_TRY(select_rows(x, rows, count, &sample->x));
  return transpose(&sample->x.counts, x->count_columns, &sample->transposed);
}

void ps_attribute_sample_clear(PsAttributeSample *sample) {
  ps_attributes_clear(&sample->x);
  ps_graph_clear(&sample->transposed);
}

PsStatus ps_attribute_sample_cross(const PsContext *context, const PsAttributeSample *sample,
                                   PsWide y, PsWide w) {
  PsWide of_counts = ps_wide_rows(w, sample->x.measures.width, w.rows);
  PS_TRY(ps_graph_multiply_wide(context, &sample->transposed, &(PsWideProduct){y, of_counts, 1}));
  return ps_wide_cross(context, sample->x.measures, y, w.data);
}
