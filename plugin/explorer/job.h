/* Work on another thread, whose progress the server can report and which it can cancel. */
#pragma once

#include "study.h"

typedef struct {
  GCancellable *running; /* NULL unless it runs */
  char *failure;         /* of the last run, or NULL */
  JsonObject *request;   /* what a page asked of the last run, or NULL; the job owns it */
  /*< private >*/
  GMutex lock; /* of the next three */
  char *phase;
  double fraction, seconds_left;
  gpointer (*work)(gpointer data, const Runner *runner, GError **error);
  void (*finish)(gpointer data, gpointer made);
  gpointer data;
} Job;

/* Calls `work` on another thread, and then `finish` in the default main context with what that
 * returned. NULL is a failure. The job must not be running. */
void job_start(Job *job, gpointer (*work)(gpointer data, const Runner *runner, GError **error),
               void (*finish)(gpointer data, gpointer made), gpointer data);

/* Cancels the job, and waits for its end. */
void job_clear(Job *job);

/* Its progress, its failure and its request. */
JsonObject *job_describe(Job *job);
