/* Short ways to declare the options of our own operations. */
#pragma once

#include "predsub-operation.h"

void add_input(PredsubOperationClass *klass, const char *name, const char *placeholder,
               const char *help, GType type, PredsubOptionFlags flags);
void add_flag(PredsubOperationClass *klass, const char *name, const char *help);
void add_integer(PredsubOperationClass *klass, const char *name, const char *placeholder,
                 const char *help, int least, int most, int initial);
void add_number(PredsubOperationClass *klass, const char *name, const char *placeholder,
                const char *help, double least, double most, double initial);
void add_text(PredsubOperationClass *klass, const char *name, const char *placeholder,
              const char *help, const char *initial);
void add_list(PredsubOperationClass *klass, const char *name, const char *placeholder,
              const char *help);

/* A flag that asks for the result's second table, which `help` describes. */
void add_output(PredsubOperationClass *klass, const char *name, const char *help);

/* An integer from `least`, or by default "auto", which reads as `least` - 1. */
void add_auto_integer(PredsubOperationClass *klass, const char *name, const char *placeholder,
                      const char *help, int least, int most);

/* One of "a|b|c", which read as 0, 1, 2. The first is the default. */
void add_choice(PredsubOperationClass *klass, const char *name, const char *help,
                const char *choices);

/* The property of a choice among the values of a C enum. `words` is indexed by them, and must last
 * for good. */
GParamSpec *enum_spec(PredsubOperationClass *klass, const char *name, const char *help,
                      const char *const *words, int count);

/* Declares such a property. */
void add_enum(PredsubOperationClass *klass, const char *name, const char *help,
              const char *const *words, int count);
