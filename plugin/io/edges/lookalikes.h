/* Names that are probably one vertex, event or layer, typed in two ways. */
#pragma once

#include "read-options.h"

/* Notes names that differ only in case, spacing, the encoding of accents, a final period or the
 * form of a number. They stay apart: only the user can tell.
 *
 * It looks at `count` rows of `names`, or at the first so many if `rows` is NULL. They must be in
 * the order of name-order.h. `things` says what they name, such as "vertices". */
void note_lookalikes(PredsubArray *names, const int32_t *rows, gint64 count, const char *things,
                     const ReadOptions *options);
