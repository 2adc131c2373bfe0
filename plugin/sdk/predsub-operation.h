#pragma once

#include "predsub-result.h"

G_BEGIN_DECLS

/**
 * PredsubOptionFlags:
 * @PREDSUB_OPTION_PLAIN: nothing special
 * @PREDSUB_OPTION_AUTO: the least value of the number is no real value, but stands for "auto"; a
 *   real number that may be 0 has the least value -G_MINDOUBLE
 * @PREDSUB_OPTION_OPTIONAL: the input may be left unset
 * @PREDSUB_OPTION_STREAMED: the input may be a streamed graph
 * @PREDSUB_OPTION_READING: the reader has an option of this name; see predsub_reader_prepare()
 * @PREDSUB_OPTION_TABLE: the items of the list are the rows of a table, with tabs between the
 * fields
 * @PREDSUB_OPTION_OUTPUT: the boolean asks for the result's second table, which a command writes to
 *   the file that the flag names
 *
 * What hosts need to know of a property beyond its type, range, default and help.
 */
typedef enum /*< flags >*/ {
  PREDSUB_OPTION_PLAIN = 0,
  PREDSUB_OPTION_AUTO = 1 << 0,
  PREDSUB_OPTION_OPTIONAL = 1 << 1,
  PREDSUB_OPTION_STREAMED = 1 << 2,
  PREDSUB_OPTION_READING = 1 << 3,
  PREDSUB_OPTION_TABLE = 1 << 4,
  PREDSUB_OPTION_OUTPUT = 1 << 5,
} PredsubOptionFlags;

/**
 * PredsubOperation:
 *
 * Something to compute. Its inputs and options are its properties; every operation has "seed" and
 * "threads". An instance runs once at a time, and may be run again.
 */
#define PREDSUB_TYPE_OPERATION (predsub_operation_get_type())
PREDSUB_API G_DECLARE_DERIVABLE_TYPE(PredsubOperation, predsub_operation, PREDSUB, OPERATION,
                                     GObject)

/**
 * PredsubOperationClass:
 * @parent_class: the parent class
 * @name: the name that hosts find it by
 * @summary: what it does, in one line
 * @example: the arguments of a typical command
 * @output: what it chiefly gives
 * @compute: fills in the result, on a thread of its own; its required inputs are set
 */
struct _PredsubOperationClass {
  GObjectClass parent_class;
  const char *name;
  const char *summary;
  const char *example;
  PredsubOutput output;
  gboolean (*compute)(PredsubOperation *self, PredsubResult *result, GError **error);
  /*< private >*/
  gpointer padding[8];
};

/**
 * predsub_operation_describe:
 * @self: an operation
 *
 * Describes the operation for a host that builds flags, keywords or a form: its "name", "summary",
 * "example" and "output", its "inputs" and its "options". See docs/extending.md.
 *
 * Returns: (transfer full): a JSON object
 */
PREDSUB_API char *predsub_operation_describe(PredsubOperation *self);

/**
 * predsub_operation_set_option:
 * @self: an operation
 * @name: an option
 * @text: its value as a command line gives it; a list has one item a line
 * @error: where to report an unknown option or a bad value
 *
 * Unlike g_object_set(), this takes "auto" and checks the range.
 *
 * Returns: whether the option was set
 */
PREDSUB_API gboolean predsub_operation_set_option(PredsubOperation *self, const char *name,
                                                  const char *text, GError **error);

/**
 * predsub_operation_run:
 * @self: an operation
 * @cancellable: (nullable): stops the run, from any thread
 * @error: where to report a failure
 *
 * Runs the operation and waits. #PredsubOperation::progress is emitted on the calling thread, at
 * the start and about twenty times a second, so its handler is the place to look for interrupts.
 *
 * Returns: (transfer full): the result
 */
PREDSUB_API PredsubResult *predsub_operation_run(PredsubOperation *self, GCancellable *cancellable,
                                                 GError **error);

/**
 * predsub_operation_run_async:
 * @self: an operation
 * @cancellable: (nullable): stops the run, from any thread
 * @callback: (scope async): called when it has ended
 * @user_data: passed to @callback
 *
 * Starts the operation. Progress and @callback arrive in the caller's thread-default main context.
 */
PREDSUB_API void predsub_operation_run_async(PredsubOperation *self, GCancellable *cancellable,
                                             GAsyncReadyCallback callback, gpointer user_data);

/**
 * predsub_operation_run_finish:
 * @self: an operation
 * @result: what the callback was given
 * @error: where to report a failure
 *
 * Returns: (transfer full): the result
 */
PREDSUB_API PredsubResult *predsub_operation_run_finish(PredsubOperation *self,
                                                        GAsyncResult *result, GError **error);

/**
 * PredsubPeers: (skip)
 * @index: this process's place among them, from 0
 * @count: how many they are
 * @sum: replaces each value with its sum over all peers, the same on each
 * @share: gives all peers the bytes of peer `from`
 *
 * Processes that run the same operation on the same inputs, and share its work. The functions are
 * called from one thread at a time. When a run fails, the host must end all the peers.
 */
typedef struct {
  int index;
  int count;
  void (*sum)(double *values, gint64 count);
  void (*share)(int from, void *bytes, gint64 size);
} PredsubPeers;

/**
 * predsub_operation_set_peers: (skip)
 * @self: an operation that is not running
 * @peers: which are copied
 *
 * A streamed graph must be read and embedded with the same peers.
 */
PREDSUB_API void predsub_operation_set_peers(PredsubOperation *self, const PredsubPeers *peers);

/**
 * predsub_operation_get_peers: (skip)
 * @self: an operation
 *
 * Returns: its peers, with a count of 0 if none were set
 */
PREDSUB_API const PredsubPeers *predsub_operation_get_peers(PredsubOperation *self);

/* The rest is for writing operations. */

/**
 * predsub_operation_class_add_option: (skip)
 * @klass: the class being initialised
 * @spec: (transfer floating): a boolean, integer, double, enumeration, string or string list, whose
 *   nick is the placeholder in help and whose blurb is the help; or an object or array, an input.
 *   An input that is a #GListModel takes a list of graphs.
 * @flags: what else hosts should know
 *
 * Declares a property. The base class stores its value; read it with g_object_get().
 */
PREDSUB_API void predsub_operation_class_add_option(PredsubOperationClass *klass, GParamSpec *spec,
                                                    PredsubOptionFlags flags);

/**
 * predsub_operation_report:
 * @self: a running operation
 * @phase: (nullable): what it is doing, or %NULL only to ask whether to go on
 * @fraction: how far that has got, or -1 if it cannot tell
 *
 * Reports progress, from any thread. It is cheap enough for inner loops.
 *
 * Returns: %FALSE if the run has been cancelled; compute should then return %FALSE
 */
PREDSUB_API gboolean predsub_operation_report(PredsubOperation *self, const char *phase,
                                              double fraction);

/**
 * predsub_operation_get_thread_count:
 * @self: an operation
 *
 * Returns: the "threads" option, with "auto" resolved
 */
PREDSUB_API int predsub_operation_get_thread_count(PredsubOperation *self);

/**
 * PredsubEdgeFunc: (skip)
 * @ends: two rows of the adjacency for each edge, both less than n
 * @weights: (nullable): one for each edge
 * @count: the edges in this batch
 * @data: as given
 * @error: where to report a failure
 *
 * Returns: whether to go on
 */
typedef gboolean (*PredsubEdgeFunc)(const gint32 *ends, const double *weights, gint64 count,
                                    gpointer data, GError **error);

/**
 * predsub_operation_stream_edges: (skip)
 * @self: a running operation
 * @graph: a streamed graph
 * @phase: what to report as progress
 * @function: is shown each edge of this peer's share once
 * @data: passed to @function
 * @error: where to report a failure
 *
 * Returns: whether the pass was completed
 */
PREDSUB_API gboolean predsub_operation_stream_edges(PredsubOperation *self, PredsubGraph *graph,
                                                    const char *phase, PredsubEdgeFunc function,
                                                    gpointer data, GError **error);

G_END_DECLS
