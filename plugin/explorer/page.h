/* The page as one HTML file, with its script and style inside. */
#pragma once

#include "session.h"

/* Writes the page. With a session its results go inside too, and it needs no server. Names travel
 * only in base64 payloads, so no text of the user's is ever parsed as HTML. */
gboolean page_write(GOutputStream *out, Session *session, GCancellable *cancellable,
                    GError **error);
