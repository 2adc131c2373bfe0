#include "name-table.h"

#include "base/random.h"

static inline uint64_t word_at(const char *at) {
  uint64_t word = 0;
  memcpy(&word, at, sizeof word);
  return word;
}

/* A word that tells apart all names of one length below 8. Its loads overlap, so it needs no loop.
 */
static inline uint64_t short_word(const char *text, gsize length) {
  uint32_t head = 0, tail = 0;
  if (length >= sizeof head) {
    memcpy(&head, text, sizeof head);
    memcpy(&tail, text + length - sizeof tail, sizeof tail);
  } else if (length > 0) {
    head = (uint32_t)(guchar)text[0] << 8 | (guchar)text[length / 2];
    tail = (guchar)text[length - 1];
  }
  return (uint64_t)head << 32 | tail;
}

/* The two halves of a full product, joined. Each bit of it depends on all bits of `word`. */
static inline uint64_t fold(uint64_t word) {
  __extension__ unsigned __int128 product = (unsigned __int128)word * PS_GOLDEN;
  return (uint64_t)product ^ (uint64_t)(product >> 64);
}

static inline uint32_t hash_of(Field name) {
  uint64_t hash = name.length * PS_GOLDEN;
  for (gsize at = 0; at + 8 < name.length; at += 8) hash = fold(hash ^ word_at(name.text + at));
  hash ^=
      name.length < 8 ? short_word(name.text, name.length) : word_at(name.text + name.length - 8);
  return (uint32_t)fold(fold(hash));
}

/* Names are mostly too short to pay for a call of memcmp. */
static inline gboolean is_entry(const NameTable *table, int64_t number, Field name) {
  const char *text = name_table_text(table, number);
  gsize length = name.length;
  if ((gsize)(table->starts[number + 1] - table->starts[number] - 1) != length) return FALSE;
  if (length < 8) return short_word(text, length) == short_word(name.text, length);
  uint64_t differences = word_at(text + length - 8) ^ word_at(name.text + length - 8);
  for (gsize at = 0; at + 8 < length; at += 8)
    differences |= word_at(text + at) ^ word_at(name.text + at);
  return differences == 0;
}

static inline uint64_t *slot_at(const NameTable *table, uint64_t place) {
  return &table->slots[place & (uint64_t)(table->slot_count - 1)];
}

/* -1 for an empty slot. */
static inline int32_t number_in(uint64_t slot) { return (int32_t)(uint32_t)slot - 1; }

/* The slot that holds the name, or the empty one where it belongs. */
static uint64_t *slot_of(const NameTable *table, Field name, uint32_t hash) {
  for (uint64_t at = hash;; at++) {
    uint64_t *slot = slot_at(table, at);
    if (*slot == 0 || (*slot >> 32 == hash && is_entry(table, number_in(*slot), name))) return slot;
  }
}

/* A copy of `used` bytes in a new block of `size`, or NULL. Unlike realloc it gives huge pages,
 * without which most of a lookup in a large table goes to translating addresses. */
static void *moved(void *old, int64_t used, int64_t size) {
  void *block = ps_alloc(size, 1);
  if (block && used > 0) memcpy(block, old, (gsize)used);
  if (block) free(old);
  return block;
}

static PsStatus reserve_text(TextList *list, int64_t length) {
  if (list->length + length < list->capacity) return PS_OK;
  int64_t capacity = 2 * (list->length + length) + 64;
  char *text = moved(list->text, list->length, capacity);
  if (!text) return PS_NO_MEMORY;
  list->text = text;
  list->capacity = capacity;
  return PS_OK;
}

static PsStatus grow(NameTable *table) {
  const int64_t start_size = sizeof *table->starts;
  int64_t count = MAX(64, 2 * table->slot_count);
  int64_t *starts = moved(table->starts, table->starts ? (table->list.count + 1) * start_size : 0,
                          (count / 2 + 1) * start_size);
  if (!starts) return PS_NO_MEMORY;
  table->starts = starts;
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
  return table->slots ? number_in(*slot_of(table, name, hash_of(name))) : -1;
}

/* The entry in the first slot that has the hash, or -1. It is nearly always the name's own. */
static inline int32_t likely_entry(const NameTable *table, uint32_t hash) {
  /* The first step is taken without a branch, as it is needed for about one name in five. */
  uint64_t first = *slot_at(table, hash),
           at = (uint64_t)hash + ((first >> 32 != hash) & (first != 0));
  for (;; at++) {
    uint64_t slot = *slot_at(table, at);
    if (slot >> 32 == hash || slot == 0) return number_in(slot);
  }
}

/* A lookup takes three reads from memory, each of which needs the one before: the slot, the start
 * and the text. Each is prefetched for a whole group of names, so that the cache misses overlap. */
void name_table_find_many(const NameTable *table, const Field *names, int count, int32_t *numbers) {
  enum { GROUP = 128, CACHED_BYTES = 1 << 19 };
  uint32_t hashes[GROUP];
  if (table->list.count == 0) {
    for (int k = 0; k < count; k++) numbers[k] = -1;
    return;
  }
  gboolean cached =
      table->list.length + table->slot_count * (int64_t)sizeof(uint64_t) < CACHED_BYTES;
  for (; count > 0; count -= GROUP, names += GROUP, numbers += GROUP) {
    int size = MIN(count, GROUP);
    for (int k = 0; k < size; k++) {
      hashes[k] = hash_of(names[k]);
      __builtin_prefetch(slot_at(table, hashes[k]));
    }
    for (int k = 0; k < size; k++) {
      numbers[k] = likely_entry(table, hashes[k]);
      __builtin_prefetch(table->starts + MAX(0, numbers[k]));
      __builtin_prefetch(table->starts + numbers[k] + 1);
    }
    for (int k = 0; !cached && k < size; k++) {
      __builtin_prefetch(name_table_text(table, MAX(0, numbers[k])));
      __builtin_prefetch(name_table_text(table, MAX(0, numbers[k]) + 1) - 1);
    }
    for (int k = 0; k < size; k++)
      if (numbers[k] >= 0 && !is_entry(table, numbers[k], names[k]))
        numbers[k] = number_in(*slot_of(table, names[k], hashes[k]));
  }
}

void name_table_prefetch(const NameTable *table, Field name) {
  if (table->slots) __builtin_prefetch(slot_at(table, hash_of(name)));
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
        !check_status(reserve_text(&table->list, (int64_t)name.length), error) ||
        !text_list_add(&table->list, name.text, (gssize)name.length, error))
      return -1;
    table->starts[table->list.count] = table->list.length;
    *slot = (uint64_t)hash << 32 | (uint64_t)table->list.count;
  }
  return number_in(*slot);
}

void name_table_clear(NameTable *table) {
  text_list_clear(&table->list);
  free(table->starts);
  free(table->slots);
  *table = (NameTable){0};
}
