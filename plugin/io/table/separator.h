/* What parts the fields of a delimited file. */
#pragma once

#include "sample.h"

/* The one of tab, semicolon, bar and comma that splits the most rows, or ' ' for blanks. */
char separator_detect(const Input *input, Dialect dialect, TextKind kind);

/* Reads the value of --separator. */
gboolean separator_parse(const char *text, char *separator, GError **error);
