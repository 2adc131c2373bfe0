/* The steps of reading a design. */
#pragma once

#include "design.h"

typedef struct {
  const Collection *collection;
  PredsubResult *result; /* for warnings */
  GroupTable table;
  int predictor;           /* the column of the groups or of the trend */
  GArray *adjust, *blocks; /* of GroupColumn */
  GArray *rows;            /* of the graphs that take part */
} DesignSource;

static inline const char *source_cell(const DesignSource *source, guint graph, int column) {
  return group_table_cell(&source->table, g_array_index(source->rows, guint, graph), (guint)column);
}

/* covariates.c */
gboolean design_read_trend(Design *self, const DesignSource *source, GError **error);
gboolean design_read_covariates(Design *self, const DesignSource *source, GError **error);

/* blocks.c */
gboolean design_read_blocks(Design *self, const DesignSource *source, GError **error);

/* design-checks.c */
gboolean design_check_predictor(const Design *self, const DesignSource *source, GError **error);
gboolean design_check_model(const Design *self, GError **error);
void design_warn(const Design *self, const DesignSource *source);
