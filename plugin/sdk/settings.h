/* The values that an operation's properties were given. A set maps each GParamSpec that was given
 * to its Setting. */
#pragma once

#include "predsub-operation.h"

typedef struct {
  GValue value;
  PredsubTable *table; /* if it was given as one */
} Setting;

GHashTable *settings_new(void);

/* Copies `value`, and takes a reference to `table`, which may be NULL. */
void settings_put(GHashTable *settings, GParamSpec *spec, const GValue *value, PredsubTable *table);

/* A copy in which each list of graphs is copied too, so that the host may go on to change its own.
 */
GHashTable *settings_snapshot(GHashTable *settings);

/* The operation's settings as the calling thread sees them, locked until settings_unlock. */
GHashTable *settings_lock(PredsubOperation *operation);
void settings_unlock(PredsubOperation *operation);
