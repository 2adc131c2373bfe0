/* A zip or tar archive, whose members can be read in any order. Nothing is extracted, so no name in
 * an archive ever becomes a path. */
#pragma once

#include "byte-source.h"

typedef struct Container Container;

/* Whether the head of a source shows an archive. */
gboolean is_container(const ByteSource *source);

/* Lists the regular files of such a source. Reading is reported to `context`, which is copied. */
Container *container_open(ByteSource *source, const PsContext *context, const char *phase,
                          GError **error);
void container_unref(Container *container);

/* Their names, in the archive's order and ended by NULL. A name that is not UTF-8 is taken for
 * code page 437, as the zip format says. */
const char *const *container_names(const Container *container);

gboolean container_has(const Container *container, const char *name);

/* The size of the user's file that it came in. */
gint64 container_stored(const Container *container);

/* The bytes of a member. The source keeps the archive open for as long as it needs it. */
ByteSource *container_read(Container *container, const char *name, GError **error);

/* Moves such a source on to a later member. That is quicker than starting again from the first. */
gboolean container_read_next(ByteSource *member, const char *name, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Container, container_unref)
