/* The designs that cannot be tested, and those that may not be what the user meant. */
#include "design-private.h"
#include "name-order.h"
#include "report.h"
#include "text-numbers.h"

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PsLinearModel, ps_linear_model_clear)

static gboolean groups_are_numbers(const Design *self) {
  double value = 0;
  for (guint group = 0; group < self->groups->len; group++)
    if (!text_as_number(self->groups->pdata[group], TRUE, &value)) return FALSE;
  return self->groups->len > 2;
}

/* The advice for a column of groups that has too many. */
static char *other_choice(const Design *self, const DesignSource *source) {
  g_autofree char *number = g_strdup_printf("%d", source->predictor + 1);
  return groups_are_numbers(self)
             ? g_strdup_printf("--trend %s tests it as a quantity, and --by chooses another column",
                               self->title ? self->title : number)
             : g_strdup("--by chooses another column");
}

gboolean design_check_predictor(const Design *self, const DesignSource *source, GError **error) {
  const PsDesign *design = &self->cohort.design;
  const double *trend = self->cohort.trend;
  for (int64_t graph = 1; trend && graph < design->units; graph++)
    if (trend[graph] != trend[0]) return TRUE;
  if (trend)
    return fail(error, PREDSUB_ERROR_DATA, "%s is %s for all the graphs, so it has no trend",
                quoted(self->title, -1).text, rounded(trend[0], 6).text);
  g_autofree char *advice = other_choice(self, source);
  if (design->groups == 1)
    return fail(
        error, PREDSUB_ERROR_DATA,
        "all the graphs are in the group %s; compare needs two, and --by chooses another column",
        quoted(self->groups->pdata[0], -1).text);
  if (design->groups == design->units && design->units > 2)
    return fail(error, PREDSUB_ERROR_DATA, "each graph is in a group of its own, such as %s; %s",
                quoted(self->groups->pdata[0], -1).text, advice);
  return design->groups <= PS_MOST_GROUPS ||
         fail(error, PREDSUB_ERROR_DATA, "%d groups are more than the limit of %d; %s",
              design->groups, PS_MOST_GROUPS, advice);
}

/* How many predictors are left if only the terms marked in `kept` are held fixed; or -1 on
 * failure. */
static int count_predictors(const Design *self, const gboolean *kept, GError **error) {
  PsCohort cohort = self->cohort;
  int64_t graphs = cohort.design.units;
  g_auto(PsLinearModel) model = {0};
  auto_free double *rows = ps_alloc(cohort.covariates * graphs, sizeof(double));
  cohort.covariates = 0;
  cohort.covariate = rows;
  for (guint k = 0; rows && k < self->terms->len; k++) {
    const Term *term = &g_array_index(self->terms, Term, k);
    if (!kept[k]) continue;
    memcpy(rows + cohort.covariates * graphs, self->cohort.covariate + term->first * graphs,
           (gsize)(term->count * graphs) * sizeof(double));
    cohort.covariates += term->count;
  }
  return check_status(rows ? ps_linear_model_init(&model, &cohort, NULL) : PS_NO_MEMORY, error)
             ? model.predictors
             : -1;
}

/* Refuses covariates that leave fewer predictors than the blocks do. It names only those that are
 * needed for that. */
static gboolean check_not_explained(const Design *self, GError **error) {
  guint terms = self->terms->len;
  g_autofree gboolean *kept = g_new0(gboolean, terms);
  int whole = count_predictors(self, kept, error);
  if (whole < 0) return FALSE;
  if (self->model.predictors >= whole) return TRUE;
  g_autoptr(GPtrArray) titles = g_ptr_array_new_with_free_func(g_free);
  for (guint k = 0; k < terms; k++) kept[k] = TRUE;
  for (guint k = 0; k < terms; k++) {
    kept[k] = FALSE;
    int left = count_predictors(self, kept, error);
    if (left < 0) return FALSE;
    if ((kept[k] = left == whole))
      g_ptr_array_add(titles, g_strdup(quoted(g_array_index(self->terms, Term, k).title, -1).text));
  }
  g_autofree char *culprits = listed(titles, CHOICES_IN_ERROR);
  return fail(
      error, PREDSUB_ERROR_DATA,
      "%s%s is explained in full by %s%s%s, so their effects cannot be told apart; leave %s "
      "out of --adjust",
      self->model.predictors > 0 ? "a group of " : "",
      self->title ? quoted(self->title, -1).text : "the column of groups", culprits,
      self->block_title ? ", within the blocks of " : "",
      self->block_title ? self->block_title : "", titles->len > 1 ? "one of those" : "that");
}

gboolean design_check_model(const Design *self, GError **error) {
  const PsLinearModel *model = &self->model;
  if (ps_cohort_is_plain(&self->cohort)) return TRUE;
  if (model->subjects - model->blocks - model->covariates <= MAX(1, model->predictors))
    return fail(error, PREDSUB_ERROR_DATA,
                "%s are too few for this design, which leaves nothing to measure the noise by%s",
                (self->cohort.subject ? counted(model->subjects, "subject", "subjects")
                                      : counted(model->subjects, "graph", "graphs"))
                    .text,
                self->terms->len > 0   ? "; give --adjust fewer columns or categories"
                : self->cohort.subject ? ": no block has graphs that differ in what is tested, so "
                                         "each block counts as one subject"
                                       : "");
  if (self->terms->len > 0 && !check_not_explained(self, error)) return FALSE;
  return model->predictors > 0 ||
         fail(error, PREDSUB_ERROR_DATA, "%s hardly varies%s, so it cannot be tested",
              self->title ? quoted(self->title, -1).text : "the column of groups",
              self->block_title ? " within the blocks" : "");
}

static void warn_of_unmatched(const DesignSource *source) {
  const GroupTable *table = &source->table;
  guint members = source->collection->members->len, unused = 0, named = 0, example = 0;
  g_autofree gboolean *has_row = g_new0(gboolean, members);
  for (guint row = 0; row < table->rows->len; row++)
    if (table->member[row] >= 0) named += (guint)(has_row[table->member[row]] = TRUE);
  while (example < members && has_row[example]) example++;
  if (example < members)
    report_warning(source->result, "left out %s that --groups gives no group, such as %s",
                   counted(members - named, "graph", "graphs").text,
                   quoted(collection_member(source->collection, (int32_t)example)->title, -1).text);
  for (guint row = table->titled ? 1 : 0; row < table->rows->len; row++)
    if (table->member[row] < 0 && unused++ == 0) example = row;
  if (unused > 0)
    report_warning(source->result, "%s of --groups named no graph, such as %s",
                   counted(unused, "row", "rows").text,
                   quoted(group_table_cell(table, example, table->key), -1).text);
}

static void warn_of_many_groups(const Design *self, const DesignSource *source) {
  const PsDesign *design = &self->cohort.design;
  g_autofree char *advice = other_choice(self, source);
  if (groups_are_numbers(self))
    report_warning(
        source->result,
        "the column of groups has numbers, which were taken for %d groups without an order; %s",
        design->groups, advice);
  /* Fewer than three graphs a group suggests that the default column holds subjects and not
   * groups. */
  else if (design->groups > 2 && 3L * design->groups > design->units &&
           !is_changed(source->collection->operation, "by") &&
           group_table_width(&source->table) > source->table.key + 2)
    report_warning(source->result,
                   "the second column of --groups makes %d small groups; --by chooses another, and "
                   "--blocks takes one of subjects",
                   design->groups);
}

/* Graphs of one subject are not independent, and a column's title may give them away. */
static void warn_of_repeated_subjects(const DesignSource *source) {
  const GroupTable *table = &source->table;
  for (int column = 0; table->titled && column < (int)group_table_width(table); column++) {
    const char *title = group_table_cell(table, 0, (guint)column);
    if (column == source->predictor || group_columns_include(source->blocks, column) ||
        group_columns_include(source->adjust, column) ||
        !g_regex_match_simple("^(sub|subj|subject|participant|patient|person|animal)[ _.-]?(id)?$",
                              title, G_REGEX_CASELESS | G_REGEX_RAW, 0))
      continue;
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    g_free(group_table_number_values(table, source->rows, &(GroupColumn){column}, 1, names));
    if (names->len > 2 && names->len < source->rows->len)
      report_warning(source->result,
                     "%s has only %s for %s. If several graphs come from one subject, they are not "
                     "independent; give --blocks %s",
                     quoted(title, -1).text, counted(names->len, "value", "values").text,
                     counted(source->rows->len, "graph", "graphs").text, title);
  }
}

/* A block in which the predictor does not vary says nothing of its effect. A few such blocks are
 * usual, but many suggest that some subject was put in the wrong group. */
static void warn_of_idle_blocks(const Design *self, const DesignSource *source) {
  const PsLinearModel *model = &self->model;
  int idle = 0;
  for (int block = 0; model->groups > 0 && block < model->blocks; block++) {
    int other = model->starts[block];
    while (other < model->starts[block + 1] &&
           model->group[other] == model->group[model->starts[block]])
      other++;
    idle += other == model->starts[block + 1];
  }
  if (4 * idle > model->blocks)
    report_warning(source->result,
                   "in %s of the %s blocks all graphs are of one group, which tells nothing of the "
                   "difference; "
                   "blocks are exchanged whole only if none has two groups",
                   grouped(idle).text, grouped(model->blocks).text);
}

/* Warns if two values of a column that is used differ only in case or spacing. */
static void warn_of_lookalikes(const DesignSource *source, int column) {
  g_autoptr(GHashTable) spellings = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr(GString) folded = g_string_new(NULL);
  for (guint k = 0; k < source->rows->len; k++) {
    const char *value =
        group_table_cell(&source->table, g_array_index(source->rows, guint, k), (guint)column);
    name_fold(value, folded);
    const char *other = g_hash_table_lookup(spellings, folded->str);
    g_hash_table_insert(spellings, g_strdup(folded->str), (gpointer)value);
    if (!other || g_str_equal(other, value)) continue;
    g_autofree char *title = group_table_title(&source->table, column);
    report_warning(source->result,
                   "%s and %s in %s of --groups differ only in case, spacing or the like, and were "
                   "kept apart; if they are one, spell them alike",
                   quoted(other, -1).text, quoted(value, -1).text, quoted(title, -1).text);
    return;
  }
}

void design_warn(const Design *self, const DesignSource *source) {
  for (int column = 0; column < (int)group_table_width(&source->table); column++)
    if (column == source->predictor || group_columns_include(source->adjust, column) ||
        group_columns_include(source->blocks, column))
      warn_of_lookalikes(source, column);
  warn_of_unmatched(source);
  warn_of_many_groups(self, source);
  warn_of_repeated_subjects(source);
  warn_of_idle_blocks(self, source);
}
