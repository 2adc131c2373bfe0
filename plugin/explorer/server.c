#include "server.h"

#include "packer.h"
#include "page.h"
#include "payload.h"

#include <libsoup/soup.h>
#include <string.h>
#include <sys/random.h>

enum { MOST_BODY = 1 << 20, TOKEN_BYTES = 16 };

struct Server {
  SoupServer *soup;
  Session *session;
  int port;
  char token[2 * TOKEN_BYTES + 1];
};

static void reply(SoupServerMessage *message, guint status, const char *type, GBytes *taken) {
  g_autoptr(GBytes) body = taken;
  SoupMessageHeaders *headers = soup_server_message_get_response_headers(message);
  soup_server_message_set_status(message, status, NULL);
  soup_message_headers_replace(headers, "Content-Type", type);
  soup_message_headers_replace(headers, "Cache-Control", "no-store");
  soup_message_headers_replace(headers, "Referrer-Policy", "no-referrer");
  soup_message_headers_replace(headers, "X-Content-Type-Options", "nosniff");
  soup_message_headers_replace(headers, "X-Frame-Options", "DENY");
  soup_message_body_append_bytes(soup_server_message_get_response_body(message), body);
}

static void reply_text(SoupServerMessage *message, guint status, const char *text) {
  reply(message, status, "text/plain; charset=utf-8", g_bytes_new(text, strlen(text)));
}

/* Sends the answer, which it takes over; or if that is NULL, the error. */
static void reply_with(SoupServerMessage *message, const char *type, GBytes *answer,
                       const GError *error) {
  if (answer)
    reply(message, SOUP_STATUS_OK, type, answer);
  else
    reply_text(message,
               g_error_matches(error, PREDSUB_ERROR, PREDSUB_ERROR_USAGE)
                   ? SOUP_STATUS_BAD_REQUEST
                   : SOUP_STATUS_INTERNAL_SERVER_ERROR,
               error ? error->message : "There is no answer.");
}

/* Another name that resolves to loopback is how a foreign page would get in. */
static gboolean is_own(const Server *server, const char *scheme, const char *authority) {
  g_autofree char *by_number = g_strdup_printf("%s127.0.0.1:%d", scheme, server->port),
                  *by_name = g_strdup_printf("%slocalhost:%d", scheme, server->port);
  return g_strcmp0(authority, by_number) == 0 || g_strcmp0(authority, by_name) == 0;
}

static gboolean is_token(const Server *server, const char *given) {
  int difference = !given || strlen(given) != strlen(server->token);
  for (gsize k = 0, length = difference ? 0 : strlen(given); k < length; k++)
    difference |= given[k] ^ server->token[k];
  return difference == 0;
}

/* Runs when the headers have come, so that nothing of a refused request's body is kept. */
static void admit(SoupServer *soup, SoupServerMessage *message, const char *path, GHashTable *query,
                  gpointer server) {
  SoupMessageHeaders *headers = soup_server_message_get_request_headers(message);
  const char *origin = soup_message_headers_get_list(headers, "Origin");
  if (!is_own(server, "", soup_message_headers_get_list(headers, "Host")) ||
      (origin && !is_own(server, "http://", origin)))
    reply_text(message, SOUP_STATUS_FORBIDDEN, "This server answers only its own page.");
  else if (!is_token(server, query ? g_hash_table_lookup(query, "token") : NULL))
    reply_text(message, SOUP_STATUS_FORBIDDEN,
               "Open the whole address that predsub explore printed, with its token.");
  else if (soup_message_headers_get_encoding(headers) == SOUP_ENCODING_CHUNKED)
    reply_text(message, SOUP_STATUS_LENGTH_REQUIRED, "A request must state its length.");
  else if ((guint64)soup_message_headers_get_content_length(headers) > MOST_BODY)
    reply_text(message, SOUP_STATUS_REQUEST_ENTITY_TOO_LARGE, "A request may hold 1 MiB at most.");
}

static void keep_no_refused_body(SoupServerMessage *message) {
  if (soup_server_message_get_status(message) != 0)
    soup_message_body_set_accumulate(soup_server_message_get_request_body(message), FALSE);
}

static void on_request(SoupServer *soup, SoupServerMessage *message) {
  g_signal_connect_after(message, "got-headers", G_CALLBACK(keep_no_refused_body), NULL);
}

static GBytes *render_page(Session *session, GError **error) {
  g_autoptr(GOutputStream) out = g_memory_output_stream_new_resizable();
  return page_write(out, session, NULL, error) && g_output_stream_close(out, NULL, error)
             ? g_memory_output_stream_steal_as_bytes(G_MEMORY_OUTPUT_STREAM(out))
             : NULL;
}

static GBytes *get_page(Session *session, const char *body, GError **error) {
  return render_page(NULL, error);
}

static GBytes *get_export(Session *session, const char *body, GError **error) {
  return render_page(session, error);
}

static GBytes *get_state(Session *session, const char *body, GError **error) {
  JsonObject *state = session_state(session), *found = json_object_new();
  json_object_set_boolean_member(found, "links", session->lists[LIST_LINKS].found != NULL);
  json_object_set_boolean_member(found, "similar", session->lists[LIST_SIMILAR].found != NULL);
  json_object_set_object_member(state, "found", found);
  char *text = json_text(state);
  return g_bytes_new_take(text, strlen(text));
}

static GBytes *post_run(Session *session, const char *body, GError **error) {
  g_autoptr(JsonNode) options = json_from_string(body, NULL);
  if (!options || !JSON_NODE_HOLDS_OBJECT(options)) {
    fail_usage(error, "the options must be a JSON object");
    return NULL;
  }
  if (!session_rerun(session, json_node_get_object(options), error)) return NULL;
  /* A page that is reloaded meanwhile fills its form from these. */
  g_clear_pointer(&session->rerun.request, json_object_unref);
  session->rerun.request = json_node_dup_object(options);
  return get_state(session, body, error);
}

static GBytes *post_cancel(Session *session, const char *body, GError **error) {
  g_cancellable_cancel(session->rerun.running);
  return get_state(session, body, error);
}

/* json-glib recurses without a limit, and a form is flat. */
static gboolean is_shallow(const char *json) {
  enum { MOST_BRACKETS = 1000 };
  int brackets = 0;
  for (; *json; json++) brackets += *json == '[' || *json == '{';
  return brackets <= MOST_BRACKETS;
}

static void route(SoupServer *soup, SoupServerMessage *message, const char *path, GHashTable *query,
                  gpointer data) {
  static const struct {
    const char *method, *path, *type;
    GBytes *(*answer)(Session *session, const char *body, GError **error);
  } routes[] = {
      {"GET", "/", "text/html; charset=utf-8", get_page},
      {"GET", "/export", "application/octet-stream", get_export},
      {"GET", "/state", "application/json", get_state},
      {"POST", "/run", "application/json", post_run},
      {"POST", "/cancel", "application/json", post_cancel},
  };
  g_autoptr(GBytes) flat = soup_message_body_flatten(soup_server_message_get_request_body(message));
  g_autofree char *body = g_strndup(g_bytes_get_size(flat) > 0 ? g_bytes_get_data(flat, NULL) : "",
                                    g_bytes_get_size(flat));
  for (gsize k = 0; k < G_N_ELEMENTS(routes); k++) {
    if (strcmp(path, routes[k].path) != 0 ||
        strcmp(soup_server_message_get_method(message), routes[k].method) != 0)
      continue;
    g_autoptr(GError) error = NULL;
    GBytes *answer =
        routes[k].answer(((Server *)data)->session, is_shallow(body) ? body : "", &error);
    reply_with(message, routes[k].type, answer, error);
    return;
  }
  for (const Payload *payload = PAYLOADS; payload->name; payload++) {
    if (*path != '/' || strcmp(path + 1, payload->name) != 0 ||
        strcmp(soup_server_message_get_method(message), "GET") != 0)
      continue;
    g_autoptr(GError) error = NULL;
    GBytes *answer = payload->make(((Server *)data)->session, FALSE, &error);
    reply_with(message, "application/octet-stream", answer, error);
    return;
  }
  reply_text(message, SOUP_STATUS_NOT_FOUND, "There is no such route.");
}

Server *server_new(Session *session, guint port, GError **error) {
  g_autoptr(Server) server = g_new0(Server, 1);
  guint8 secret[TOKEN_BYTES];
  *server = (Server){soup_server_new(NULL, NULL), session};
  if (getentropy(secret, sizeof secret) != 0) {
    g_set_error(error, G_IO_ERROR, G_IO_ERROR_FAILED,
                "the system gave no random bytes for the token");
    return NULL;
  }
  for (gsize k = 0; k < sizeof secret; k++) g_snprintf(server->token + 2 * k, 3, "%02x", secret[k]);
  g_signal_connect(server->soup, "request-started", G_CALLBACK(on_request), NULL);
  soup_server_add_early_handler(server->soup, NULL, admit, server, NULL);
  soup_server_add_handler(server->soup, NULL, route, server, NULL);
  if (!soup_server_listen_local(server->soup, port, SOUP_SERVER_LISTEN_IPV4_ONLY, error)) {
    if (port)
      g_prefix_error(error, "cannot serve on this --port; leave it out to get a free one: ");
    return NULL;
  }
  GSList *addresses = soup_server_get_uris(server->soup);
  server->port = g_uri_get_port(addresses->data);
  g_slist_free_full(addresses, (GDestroyNotify)g_uri_unref);
  return g_steal_pointer(&server);
}

void server_free(Server *server) {
  soup_server_disconnect(server->soup);
  g_object_unref(server->soup);
  g_free(server);
}

char *server_address(const Server *server) {
  return g_strdup_printf("http://127.0.0.1:%d/?token=%s", server->port, server->token);
}
