/* Short ways to declare the options of our own operations. */
#pragma once

#include "predsub-operation.h"

void add_input(PredsubOperationClass *klass, const char *name, const char *placeholder,
               const char *help, GType type, PredsubOptionFlags flags);

/* One input that is a model or a graph. It becomes the properties "model" and "graph". */
void add_graph_or_model(PredsubOperationClass *klass, const char *help);

void add_flag(PredsubOperationClass *klass, const char *name, const char *help);
void add_integer(PredsubOperationClass *klass, const char *name, const char *placeholder,
                 const char *help, int least, int most, int initial);
void add_number(PredsubOperationClass *klass, const char *name, const char *placeholder,
                const char *help, double least, double most, double initial);
void add_text(PredsubOperationClass *klass, const char *name, const char *placeholder,
              const char *help, const char *initial);
void add_list(PredsubOperationClass *klass, const char *name, const char *placeholder,
              const char *help);

/* An option that takes a table from memory, or the path of a file that the operation reads. */
void add_table_file(PredsubOperationClass *klass, const char *name, const char *help);

/* A flag that asks for one of the result's tables, which `help` describes. */
void add_output(PredsubOperationClass *klass, const char *name, const char *help);

/* An integer from `least` to `most`, or "auto", which is the default.
 * The property holds `least` - 1 for "auto". */
void add_auto_integer(PredsubOperationClass *klass, const char *name, const char *placeholder,
                      const char *help, int least, int most);

/* Makes the property for a choice among the values of a C enum. `words` gives the word for each
 * value, by designated initialisers, and must be static. The value 0 is the default. */
GParamSpec *enum_spec(PredsubOperationClass *klass, const char *name, const char *help,
                      const char *const *words, int count);

/* Declares such a property. */
void add_enum(PredsubOperationClass *klass, const char *name, const char *help,
              const char *const *words, int count);
