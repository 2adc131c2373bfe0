/* An operation's properties, seen as inputs and options. */
#pragma once

#include "predsub-operation.h"

/* The properties that predsub_operation_class_add_option declared. The subclass's come first, in
 * the order of their declaration, and then the base class's. The array does not own them. */
GPtrArray *options_of(PredsubOperation *operation);

gboolean option_has_flag(GParamSpec *spec, PredsubOptionFlags flag);

/* Whether a property is given by its position. */
static inline gboolean option_is_input(GParamSpec *spec) {
  return (G_IS_PARAM_SPEC_OBJECT(spec) || spec->value_type == PREDSUB_TYPE_ARRAY) &&
         !option_has_flag(spec, PREDSUB_OPTION_NAMED | PREDSUB_OPTION_INSTEAD);
}

/* The graph that may be given in place of input `k` of the list from options_of, or NULL. */
static inline GParamSpec *option_substitute(GPtrArray *specs, guint k) {
  return k + 1 < specs->len && option_has_flag(specs->pdata[k + 1], PREDSUB_OPTION_INSTEAD)
             ? specs->pdata[k + 1]
             : NULL;
}

/* Whether a value is "auto", FALSE or NULL. */
gboolean option_asks_nothing(GParamSpec *spec, const GValue *value);

/* An option's value as predsub_operation_set_option takes it, or NULL if it is unset. */
char *option_text(PredsubOperation *operation, GParamSpec *spec);

/* Records a property as declared, and adds to its flags. */
void option_declare(GParamSpec *spec, PredsubOptionFlags flags);
