#include "variables.h"

/* A variable, or several that make up one stack. */
typedef struct {
  char *name;
  Variable *first;
  guint count;
  gboolean uneven; /* the shapes differ */
} Group;

/* How likely a group is to be the graph, from least to most. */
typedef enum { UNLIKELY, MAY_LIST_EDGES, FITS, USUAL, WANTED_STACK } Rank;

static void variable_clear(gpointer variable) {
  g_free(((Variable *)variable)->name);
  g_free(((Variable *)variable)->layer);
}

GArray *variables_new(void) {
  GArray *variables = g_array_new(FALSE, FALSE, sizeof(Variable));
  g_array_set_clear_func(variables, variable_clear);
  return variables;
}

gboolean variable_fits(const Variable *variable, const ReadOptions *options) {
  const gint64 *sides = variable->shape.sides;
  int rank = variable->shape.dimensions;
  if (options->wants_matrix) return rank == 2 && sides[0] != sides[1];
  return rank >= 2 &&
         (options->bipartite || sides[0] == sides[1] || sides[rank - 2] == sides[rank - 1]);
}

static gboolean wants_stack(const ReadOptions *options) { return options->split || options->layer; }

/* The name of the stack that a matrix belongs to. It also sets the matrix's name in that stack.
 * So A{2} is layer 2 of A, A{2}(3).B is layer 2-3 of A.B, and arr_2 is layer arr_2 of arr_*. */
static char *name_stack(Variable *variable, const ReadOptions *options) {
  const char *name = variable->name;
  GString *stack = g_string_new(NULL), *layer = g_string_new(NULL);
  gboolean indexed = FALSE;
  for (const char *at = name; *at;) {
    gsize digits = strspn(at + 1, "0123456789");
    if (strchr("{(", *at) && digits > 0 && at[digits + 1] == (*at == '{' ? '}' : ')')) {
      g_string_append_printf(layer, "%s%.*s", indexed ? "-" : "", (int)digits, at + 1);
      indexed = TRUE;
      at += digits + 2;
    } else if (g_ascii_isdigit(*at) && wants_stack(options) && !strpbrk(name, "{(")) {
      g_string_append_c(stack, '*');
      at += digits + 1;
    } else {
      g_string_append_c(stack, *at++);
    }
  }
  if (!indexed)
    g_string_append_len(layer, name, (gssize)strlen(name) - 4 * g_str_has_suffix(name, ".npy"));
  variable->layer = g_string_free(layer, FALSE);
  return g_string_free(stack, FALSE);
}

static void group_free(gpointer group) {
  g_free(((Group *)group)->name);
  g_free(group);
}

/* Lists the groups, and sets each variable's in `group_of`. Matrices that fit and those that do
 * not are kept apart. */
static GPtrArray *list_groups(GArray *variables, const ReadOptions *options, Group **group_of) {
  GPtrArray *groups = g_ptr_array_new_with_free_func(group_free);
  g_autoptr(GHashTable) stacks = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  for (guint k = 0; k < variables->len; k++) {
    Variable *each = variable_at(variables, k);
    gboolean matrix = each->shape.dimensions == 2 && each->kind <= VARIABLE_SPARSE;
    g_autofree char *name = matrix ? name_stack(each, options) : g_strdup(each->name);
    char *key = g_strdup_printf("%d%d%s", matrix, variable_fits(each, options), name);
    Group *group = matrix || !*name ? g_hash_table_lookup(stacks, key) : NULL;
    if (!group) {
      group = g_memdup2(&(Group){g_steal_pointer(&name), each}, sizeof *group);
      g_ptr_array_add(groups, group);
    }
    g_hash_table_insert(stacks, key, group);
    group->count++;
    group->uneven |= each->shape.sides[0] != group->first->shape.sides[0] ||
                     each->shape.sides[1] != group->first->shape.sides[1];
    group_of[k] = group;
  }
  return groups;
}

static const char *name_of(const Group *group) {
  return group->count > 1 ? group->name : group->first->name;
}

static gboolean is_stack(const Group *group) {
  return group->count > 1 || group->first->shape.dimensions > 2;
}

static Rank rank_of(const Group *group, const ReadOptions *options) {
  const Variable *first = group->first;
  gboolean usual = first->prominent && first->kind <= VARIABLE_SPARSE && !is_stack(group);
  if (first->named && !is_stack(group)) return USUAL;
  if (!variable_fits(first, options)) return usual ? MAY_LIST_EDGES : UNLIKELY;
  return usual ? USUAL : is_stack(group) && wants_stack(options) ? WANTED_STACK : FITS;
}

/* The only group of the best rank, among those that are named `wish` if that is not NULL. A matrix
 * beside a stack of larger ones is no choice: it more likely describes their subjects. */
static Group *find_best(GPtrArray *groups, const char *wish, const ReadOptions *options) {
  Group *best = NULL;
  gboolean alone = FALSE;
  gint64 stacked = 0; /* the largest order of the matrices in a stack */
  for (guint k = 0; k < groups->len; k++) {
    Group *each = groups->pdata[k];
    if (wish && strcmp(each->name, wish) != 0) continue;
    int lead = best ? (int)rank_of(each, options) - (int)rank_of(best, options) : 1;
    if (lead >= 0) alone = lead > 0;
    if (lead > 0) best = each;
    if (is_stack(each) && variable_fits(each->first, options))
      stacked = MAX(stacked, each->first->shape.sides[1]);
  }
  return alone && (is_stack(best) || best->first->named || best->first->shape.sides[1] >= stacked)
             ? best
             : NULL;
}

/* Names each group but `except`, with its shape. */
static char *describe(GPtrArray *groups, const Group *except) {
  g_autoptr(GPtrArray) items = g_ptr_array_new_with_free_func(g_free);
  for (guint k = 0; k < groups->len; k++) {
    const Group *each = groups->pdata[k];
    if (each == except) continue;
    if (!*each->name) {
      g_ptr_array_add(items, g_strdup(counted(each->count, "object", "objects").text));
      continue;
    }
    GString *item = g_string_new(quoted(name_of(each), -1).text);
    g_string_append(item, each->first->kind == VARIABLE_COMPLEX ? " (complex, " : " (");
    if (each->count > 1) g_string_append_printf(item, "%u matrices of ", each->count);
    g_string_append_printf(item, "%s)",
                           each->first->kind == VARIABLE_OBJECT ? "an object"
                           : each->uneven                       ? "different sizes"
                                          : npy_shape_text(&each->first->shape).text);
    g_ptr_array_add(items, g_string_free(item, FALSE));
  }
  return listed(items, CHOICES_IN_ERROR);
}

guint variables_choose(GArray *variables, const char *wish, const ReadOptions *options,
                       GError **error) {
  g_autofree Group **group_of = g_new(Group *, variables->len);
  g_autoptr(GPtrArray) groups = list_groups(variables, options, group_of);
  for (guint k = 0; wish && k < variables->len; k++)
    if ((variable_at(variables, k)->chosen = strcmp(variable_at(variables, k)->name, wish) == 0)) {
      reading_set(&options->reading->member, wish);
      return 1;
    }
  const Group *best = find_best(groups, wish, options);
  g_autofree char *others = describe(groups, best);
  if (!best) {
    fail(error, PREDSUB_ERROR_DATA, "the file holds %s; %s", others,
         options->wants_vertices ? "save the one that is wanted in a file of its own"
                                 : "choose one with --member");
    return 0;
  }
  if (*others && !wish)
    read_notice(options, "read %s, and not %s%s", quoted(name_of(best), -1).text, others,
                options->wants_vertices ? "" : "; --member chooses another");
  for (guint k = 0; k < variables->len; k++)
    variable_at(variables, k)->chosen = group_of[k] == best;
  reading_set(&options->reading->member, name_of(best));
  return best->count;
}
