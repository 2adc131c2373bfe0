/* What is being explored: the last good study, its vertices' lists, and the work in progress. */
#pragma once

#include "job.h"

typedef struct {
  PredsubResult *found; /* for the session's study; NULL until then */
  Job job;
} Lists;

typedef struct {
  const Command *command;
  Study *study;
  int version; /* of the study */
  Job rerun;
  Lists lists[LIST_KINDS];
} Session;

/* Makes the first study, from the command whose inputs have been read. `with_lists` finds those at
 * once too. */
gboolean session_init(Session *session, const Command *command, gboolean with_lists,
                      const Runner *runner, GError **error);
void session_clear(Session *session);

/* Starts a run on the same inputs. `options` maps names to text; the others take their defaults. */
gboolean session_rerun(Session *session, JsonObject *options, GError **error);

/* Starts to find the lists of a kind, unless that has been tried. They can take longer than all the
 * rest, so they wait until the page asks. */
void session_want_lists(Session *session, ListKind kind);

/* The progress and the outcome of a rerun. */
JsonObject *session_state(Session *session);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Session, session_clear)
