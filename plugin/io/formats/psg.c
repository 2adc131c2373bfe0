/* Our own store, which plugin/io/store reads and writes. */
#include "format.h"
#include "open-store.h"
#include "store-file.h"

/* The start of the mark is enough. A file that was cut, or sent as text, then gets a clear error.
 */
static gboolean is_store(const ByteSource *bytes) {
  return byte_source_starts(bytes, STORE_MARK, strlen("\x89PSG"));
}

const Format PSG_FORMAT = {PREDSUB_FORMAT_PSG, "a store", ".psg ", .recognises = is_store,
                           .open = open_store};
