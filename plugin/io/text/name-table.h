/* A set of strings, numbered in the order that they were added. It is a hash table with linear
 * probing, at most half full. A failed allocation is reported as an error. */
#pragma once

#include "record.h"
#include "support.h"

typedef struct {
  TextList list;
  int64_t *starts;    /* of each string in the list, and of the next */
  uint64_t *slots;    /* a hash in the high half, and a number + 1 in the low; 0 if empty */
  int64_t slot_count; /* a power of two */
} NameTable;

/* The number of a name, or -1. */
int32_t name_table_find(const NameTable *table, Field name);

/* The same for many names. Where the table is too large for the cache this is several times as
 * fast. */
void name_table_find_many(const NameTable *table, const Field *names, int count, int32_t *numbers);

/* Starts to fetch the slot of a name that will soon be added. */
void name_table_prefetch(const NameTable *table, Field name);

/* The number of a name, which is added if it is new; -1 on failure. `line` is for the error. */
int32_t name_table_add(NameTable *table, Field name, gint64 line, GError **error);

static inline const char *name_table_text(const NameTable *table, int64_t number) {
  return table->list.text + table->starts[number];
}

void name_table_clear(NameTable *table);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(NameTable, name_table_clear)
