#include "name-table.h"

#include "base/random.h"

static uint32_t hash_of(Field name) {
  uint64_t hash = name.length, word = 0;
  gsize at = 0;
  for (; at + 8 <= name.length; at += 8) {
    memcpy(&word, name.text + at, 8);
    hash = ps_mix(hash ^ word);
  }
  for (word = 0; at < name.length; at++) word = word << 8 | (unsigned char)name.text[at];
  return (uint32_t)ps_mix(hash * PS_GOLDEN ^ word);
}

/* The slot that holds the name, or the empty one where it belongs. */
static uint64_t *slot_of(const NameTable *table, Field name, uint32_t hash) {
  for (uint64_t at = hash;; at++) {
    uint64_t *slot = &table->slots[at & (uint64_t)(table->slot_count - 1)];
    if (*slot == 0) return slot;
    if (*slot >> 32 != hash) continue;
    const int64_t *start = table->starts + (uint32_t)*slot - 1;
    if ((gsize)(start[1] - start[0] - 1) == name.length &&
        memcmp(table->list.text + *start, name.text, name.length) == 0)
      return slot;
  }
}

static PsStatus grow(NameTable *table) {
  int64_t count = MAX(64, 2 * table->slot_count);
  PS_TRY(ps_resize(&table->starts, count / 2 + 1, sizeof(int64_t)));
  uint64_t *slots = ps_alloc_zero(count, sizeof(uint64_t));
  if (!slots) return PS_NO_MEMORY;
  for (int64_t old = 0; old < table->slot_count; old++) {
    if (table->slots[old] == 0) continue;
    uint64_t at = table->slots[old] >> 32;
    while (slots[at & (uint64_t)(count - 1)] != 0) at++;
    slots[at & (uint64_t)(count - 1)] = table->slots[old];
  }
  free(table->slots);
  table->slots = slots;
  table->slot_count = count;
  table->starts[0] = 0;
  return PS_OK;
}

int32_t name_table_find(const NameTable *table, Field name) {
  return table->slots ? (int32_t)(uint32_t)*slot_of(table, name, hash_of(name)) - 1 : -1;
}

/* The entry in the first slot that has the hash, or -1. It is nearly always the name's own. */
static int64_t likely_entry(const NameTable *table, uint32_t hash) {
  for (uint64_t at = hash;; at++) {
    uint64_t slot = table->slots[at & (uint64_t)(table->slot_count - 1)];
    if (slot == 0 || slot >> 32 == hash) return (int64_t)(uint32_t)slot - 1;
  }
}

/* A lookup takes three reads from memory, each of which needs the one before: the slot, the start
 * and the text. Each is prefetched for a whole group of names, so that the cache misses overlap. */
void name_table_find_many(const NameTable *table, const Field *names, int count, int32_t *numbers) {
  enum { GROUP = 64 };
  uint32_t hashes[GROUP];
  for (; count > 0; count -= GROUP, names += GROUP, numbers += GROUP) {
    int size = MIN(count, GROUP);
    for (int k = 0; k < size; k++) {
      hashes[k] = hash_of(names[k]);
      __builtin_prefetch(&table->slots[hashes[k] & (uint64_t)(table->slot_count - 1)]);
    }
    for (int k = 0; k < size; k++) {
      numbers[k] = (int32_t)ps_max(0, likely_entry(table, hashes[k]));
      __builtin_prefetch(table->starts + numbers[k]);
    }
    for (int k = 0; k < size; k++) {
      __builtin_prefetch(name_table_text(table, numbers[k]));
      __builtin_prefetch(table->list.text + table->starts[numbers[k] + 1] - 1);
    }
    for (int k = 0; k < size; k++)
      numbers[k] = (int32_t)(uint32_t)*slot_of(table, names[k], hashes[k]) - 1;
  }
}

int32_t name_table_add(NameTable *table, Field name, gint64 line, GError **error) {
  if (2 * table->list.count >= table->slot_count && !check_status(grow(table), error)) return -1;
  uint32_t hash = hash_of(name);
  uint64_t *slot = slot_of(table, name, hash);
  if (*slot == 0) {
    if (table->list.count == PREDSUB_MAX_VERTICES) {
      fail_at(error, line, "there are more names than the limit of %s",
              grouped(PREDSUB_MAX_VERTICES).text);
      return -1;
    }
    if (!check_utf8(name.text, name.length, line, error) ||
        !text_list_add(&table->list, name.text, (gssize)name.length, error))
      return -1;
    table->starts[table->list.count] = table->list.length;
    *slot = (uint64_t)hash << 32 | (uint64_t)table->list.count;
  }
  return (int32_t)(uint32_t)*slot - 1;
}

void name_table_clear(NameTable *table) {
  text_list_clear(&table->list);
  free(table->starts);
  free(table->slots);
  *table = (NameTable){0};
}
