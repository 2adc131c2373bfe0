/* What is being explored: the last good study, its missing links, and the work in progress. */
#pragma once

#include "job.h"

typedef struct {
  const Command *command;
  Study *study;
  int version; /* of the study */
  Job rerun;
  PredsubResult *links; /* of the study; NULL until they are found */
  Job linking;
} Session;

/* Makes the first study, from the command whose inputs have been read. `with_links` finds those at
 * once too. */
gboolean session_init(Session *session, const Command *command, gboolean with_links,
                      const Runner *runner, GError **error);
void session_clear(Session *session);

/* Starts a run on the same inputs. `options` maps names to text; the others take their defaults. */
gboolean session_rerun(Session *session, JsonObject *options, GError **error);

/* Starts to find the missing links, unless that has been tried. They can take longer than all the
 * rest, so they wait until the page asks. */
void session_want_links(Session *session);

/* The progress and the outcome of a rerun. */
JsonObject *session_state(Session *session);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Session, session_clear)
