#include "numpy-members.h"

#include "members.h"
#include "stack.h"
#include "variables.h"

/* Opens a member, or moves on to it from an earlier one. */
static gboolean move_to(Container *archive, const char *name, ByteSource **member, GError **error) {
  return *member ? container_read_next(*member, name, error)
                 : (*member = container_read(archive, name, error)) != NULL;
}

/* Lists the arrays of which two sides exceed 1. `usual` is the member that its name points to, or
 * NULL. Sets `promising` if one of them may be a graph. */
static gboolean list_arrays(Container *archive, const char *usual, const ReadOptions *options,
                            GArray *variables, gboolean *promising, GError **error) {
  g_autoptr(ByteSource) member = NULL;
  for (const char *const *name = container_names(archive); *name; name++) {
    if (!g_str_has_suffix(*name, ".npy")) continue;
    if (!move_to(archive, *name, &member, error) || !byte_source_peek(member, error)) return FALSE;
    Variable array = {.shape = npy_peek_shape(member), .named = *name == usual};
    /* A damaged header must not hide an array. The checksum comes at the member's end. */
    if (array.shape.dimensions == 0 && !byte_source_finish(member, error)) return FALSE;
    if ((array.shape.sides[0] > 1) + (array.shape.sides[1] > 1) + (array.shape.sides[2] > 1) < 2)
      continue;
    array.name = g_strdup(*name);
    g_array_append_val(variables, array);
    *promising |= array.named || variable_fits(&array, options);
  }
  return TRUE;
}

static gboolean load_chosen(Container *archive, GArray *variables, const ReadOptions *options,
                            GError **error) {
  g_autoptr(ByteSource) member = NULL;
  stack_begin(options, FALSE);
  for (guint k = 0; k < variables->len; k++) {
    const Variable *each = variable_at(variables, k);
    if (each->chosen && !(move_to(archive, each->name, &member, error) &&
                          stack_load(member, each->layer, options, error)))
      return FALSE;
  }
  return TRUE;
}

gboolean choose_arrays(Container *archive, const ReadOptions *options, const char **member,
                       GError **error) {
  const char *wish = options->reading->member_chosen ? NULL : options->member;
  g_autoptr(GError) refusal = NULL;
  g_autoptr(GArray) variables = variables_new();
  gboolean promising = FALSE;
  *member = choose_member(archive, options, &refusal);
  if (!options->wants_vertices && (!wish || (!*member && strchr(wish, '*'))) &&
      holds_only(archive, ".npy", options) &&
      !list_arrays(archive, *member, options, variables, &promising, error))
    return FALSE;
  if (!promising) {
    if (refusal) g_propagate_error(error, g_steal_pointer(&refusal));
    return *member != NULL;
  }
  guint count = variables_choose(variables, wish, options, error);
  options->reading->member_chosen |= wish != NULL;
  *member = count == 1 ? options->reading->member : NULL;
  return count == 1 || (count > 1 && load_chosen(archive, variables, options, error));
}
