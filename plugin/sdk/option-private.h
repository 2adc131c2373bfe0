/* An operation's properties, seen as inputs and options. */
#pragma once

#include "predsub-operation.h"

/* The properties that predsub_operation_class_add_option declared. The subclass's come first, in
 * the order of their declaration, and then the base class's. The array does not own them. */
GPtrArray *options_of(PredsubOperation *operation);

static inline gboolean option_is_input(GParamSpec *spec) {
  return G_IS_PARAM_SPEC_OBJECT(spec) || spec->value_type == PREDSUB_TYPE_ARRAY;
}

gboolean option_has_flag(GParamSpec *spec, PredsubOptionFlags flag);

/* Whether a value is "auto", FALSE or NULL. */
gboolean option_asks_nothing(GParamSpec *spec, const GValue *value);

/* An option's value as predsub_operation_set_option takes it, or NULL if it is unset. */
char *option_text(PredsubOperation *operation, GParamSpec *spec);

/* Records a property as declared, and adds to its flags. */
void option_declare(GParamSpec *spec, PredsubOptionFlags flags);
