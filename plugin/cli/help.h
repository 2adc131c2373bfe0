/* Help, made from what the operations declare. */
#pragma once

#include "command.h"

/* "embed GRAPH [options]". */
char *help_usage(const Command *command);

/* "--dim auto|D". */
char *help_flag_form(JsonObject *option);

/* What the flag does, with its default. */
char *help_flag_text(JsonObject *option);

void help_command(GString *out, const Command *command);
void help_overview(GString *out);

/* The modules and their operations, for `predsub list`. */
void help_modules(GString *out);
