#include "terminal.h"

#include "output.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <unistd.h>

static gboolean bar_shown;
static gint64 started;
static GCancellable *interruption; /* NULL until signals are caught */

/* stdio is not used, as it gives up on a full pipe that does not block. */
void terminal_tell(const char *text) {
  write_fully(STDERR_FILENO, text, strlen(text), interruption);
}

/* Draws the bar. If `fraction` is negative the progress is unknown, and marks move along the bar
 * instead. `left` is in seconds. */
static void on_progress(PredsubOperation *operation, const char *phase, double fraction,
                        double left, gpointer data) {
  enum {
    CELLS = 24,
    QUIET_START = 200000,    /* microseconds without a bar, so that a short run shows none */
    MARK_STEP = 100000,      /* microseconds in which the marks move by one cell */
    MARK_SPACING = 8,        /* in cells */
    MOST_SECONDS = 10000000, /* keeps the time left within an int */
  };
  gint64 elapsed = g_get_monotonic_time() - started;
  if (elapsed < QUIET_START) return;
  char bar[CELLS + 1] = {0};
  for (int cell = 0; cell < CELLS; cell++)
    bar[cell] =
        (fraction >= 0 ? cell < fraction * CELLS : (cell - elapsed / MARK_STEP) % MARK_SPACING == 0)
            ? '#'
            : '-';
  g_autoptr(GString) line = g_string_new(NULL);
  g_string_printf(line, "\r[%s] %.24s", bar, phase);
  if (fraction >= 0) g_string_append_printf(line, " %3.0f%%", 100 * fraction);
  if (left >= 1)
    g_string_append_printf(line, ", %d:%02d left", (int)MIN(left, MOST_SECONDS) / 60,
                           (int)MIN(left, MOST_SECONDS) % 60);
  terminal_tell(g_string_append(line, "\033[K")->str);
  bar_shown = TRUE;
}

static void erase_bar(void) {
  if (bar_shown) terminal_tell("\r\033[K");
  bar_shown = FALSE;
}

void terminal_watch(PredsubOperation *operation) {
  if (!started) started = g_get_monotonic_time();
  if (isatty(STDERR_FILENO) && g_strcmp0(g_getenv("TERM"), "dumb") != 0)
    g_signal_connect(operation, "progress", G_CALLBACK(on_progress), NULL);
}

void terminal_message(const char *kind, const char *text) {
  erase_bar();
  g_autofree char *line = g_strdup_printf("predsub: %s: %s\n", kind, text);
  terminal_tell(line);
}

gboolean terminal_print(const char *text, GError **error) {
  erase_bar();
  if (write_fully(STDOUT_FILENO, text, strlen(text), interruption)) return TRUE;
  g_set_error(error, G_IO_ERROR, G_IO_ERROR_FAILED, "cannot write standard output: %s",
              g_strerror(errno));
  return FALSE;
}

static volatile sig_atomic_t caught;
static int wake[2]; /* a pipe */

static void on_signal(int number) {
  int before = errno;
  caught = number;
  if (write(wake[1], "", 1) < 0) errno = before;
}

/* Cancelling takes locks, which a signal handler must not do. So the handler wakes this thread. */
static gpointer cancel_when_woken(gpointer cancellable) {
  while (read(wake[0], &(char){0}, 1) != 1) continue;
  g_cancellable_cancel(cancellable);
  return NULL;
}

/* The pipe keeps clear of the standard descriptors, of which some may be closed. */
static gboolean open_wake(void) {
  int ends[2];
  if (pipe(ends) != 0) return FALSE;
  for (int k = 0; k < 2; k++) wake[k] = fcntl(ends[k], F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
  for (int k = 0; k < 2; k++) close(ends[k]);
  return wake[0] >= 0 && wake[1] >= 0;
}

GCancellable *terminal_catch_signals(void) {
  const int numbers[] = {SIGINT, SIGTERM, SIGHUP};
  interruption = g_cancellable_new();
  GThread *waiter =
      open_wake() ? g_thread_try_new("signals", cancel_when_woken, interruption, NULL) : NULL;
  if (waiter) g_thread_unref(waiter);
  for (gsize k = 0; waiter && k < G_N_ELEMENTS(numbers); k++) {
    struct sigaction before;
    sigaction(numbers[k],
              &(struct sigaction){.sa_handler = on_signal, .sa_flags = (int)SA_RESETHAND}, &before);
    if (numbers[k] == SIGHUP && before.sa_handler == SIG_IGN)
      sigaction(SIGHUP, &before, NULL); /* under nohup */
  }
  /* Writing then fails with an error that can be reported. */
  (void)signal(SIGPIPE, SIG_IGN);
  (void)signal(SIGXFSZ, SIG_IGN);
  return interruption;
}

gboolean terminal_interrupted(void) { return caught != 0; }

int terminal_fail(const GError *error, const char *command) {
  terminal_message("error", error->message);
  if (caught) (void)raise(caught);
  if (!g_error_matches(error, PREDSUB_ERROR, PREDSUB_ERROR_USAGE)) return EXIT_FAILURE;
  g_autofree char *hint =
      g_strdup_printf("Try 'predsub %s%s--help'.\n", command ? command : "", command ? " " : "");
  terminal_tell(hint);
  return EXIT_USAGE;
}
