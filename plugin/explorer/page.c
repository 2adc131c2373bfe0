#include "page.h"

#include "payload.h"

#include <string.h>

static gboolean put(GOutputStream *out, const char *text, GCancellable *cancellable,
                    GError **error) {
  return g_output_stream_write_all(out, text, strlen(text), NULL, cancellable, error);
}

/* Takes over the payload, which is NULL after a failure. */
static gboolean put_payload(GOutputStream *out, const char *name, GBytes *taken,
                            GCancellable *cancellable, GError **error) {
  enum { PIECE = 3 << 20 }; /* each an element of its own, far below a browser's longest string */
  g_autoptr(GBytes) payload = taken;
  gsize size = 0;
  const guchar *data = payload ? g_bytes_get_data(payload, &size) : NULL;
  for (gsize at = 0; at < size; at += PIECE) {
    g_autofree char *encoded = g_base64_encode(data + at, MIN(PIECE, size - at));
    g_autofree char *element = g_strdup_printf(
        "<script type=\"application/octet-stream\" data-payload=\"%s\">%s</script>\n", name,
        encoded);
    if (!put(out, element, cancellable, error)) return FALSE;
  }
  return payload != NULL;
}

static char *script_hash(const char *script) {
  guint8 digest[32];
  gsize size = sizeof digest;
  g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_SHA256);
  g_checksum_update(checksum, (const guchar *)script, -1);
  g_checksum_get_digest(checksum, digest, &size);
  return g_base64_encode(digest, size);
}

gboolean page_write(GOutputStream *out, Session *session, GCancellable *cancellable,
                    GError **error) {
  g_autoptr(GBytes) script = g_resources_lookup_data("/predsub/app.js", 0, NULL),
                    style = g_resources_lookup_data("/predsub/app.css", 0, NULL);
  g_autofree char *hash = script_hash(g_bytes_get_data(script, NULL));
  g_autofree char *head = g_strdup_printf(
      "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
      "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; script-src "
      "'sha256-%s'; style-src 'unsafe-inline'; img-src data:; connect-src %s; form-action 'none'; "
      "base-uri 'none'\">\n"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<link "
      "rel=\"icon\" href=\"data:,\">\n<title>PredSub</title>\n<style>%s</style>\n<div "
      "id=\"app\"></div>\n",
      hash, session ? "'none'" : "'self'", (const char *)g_bytes_get_data(style, NULL));
  g_autofree char *tail = g_strdup_printf("<script>%s</script>\n</html>\n",
                                          (const char *)g_bytes_get_data(script, NULL));
  gboolean written = put(out, head, cancellable, error);
  for (const Payload *payload = PAYLOADS; session && written && payload->name; payload++)
    written =
        put_payload(out, payload->name, payload->make(session, TRUE, error), cancellable, error);
  return written && put(out, tail, cancellable, error);
}
