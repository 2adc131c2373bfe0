#pragma once

#include "predsub-result.h"

G_BEGIN_DECLS

/**
 * PredsubOptionFlags:
 * @PREDSUB_OPTION_PLAIN: nothing special
 * @PREDSUB_OPTION_AUTO: the minimum of the number's range stands for "auto", and is not a value
 *   itself. For a double that may also be 0, make the minimum -G_MINDOUBLE.
 * @PREDSUB_OPTION_OPTIONAL: the input may be left unset
 * @PREDSUB_OPTION_STREAMED: the input may be a streamed graph
 * @PREDSUB_OPTION_READING: the reader has an option of the same name, to which
 *   predsub_reader_prepare() copies the value
 * @PREDSUB_OPTION_TABLE: the option takes a table; see predsub_operation_set_table(). Its property
 *   is the path of a file, or a list of rows with tabs between their fields.
 * @PREDSUB_OPTION_OUTPUT: the boolean asks for one of the result's tables. On the command line, its
 *   flag takes the file to write that table to.
 * @PREDSUB_OPTION_FILES: the reader's option applies only to a graph that is read from a file
 * @PREDSUB_OPTION_HOST: the host sets the option, and does not offer it to its user
 * @PREDSUB_OPTION_INSTEAD: the graph may be given in place of the model that is declared just
 *   before it. Exactly one of the two must be set.
 * @PREDSUB_OPTION_NAMED: the model is given by name, as an option is, and may be left unset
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
  PREDSUB_OPTION_FILES = 1 << 6,
  PREDSUB_OPTION_HOST = 1 << 7,
  PREDSUB_OPTION_INSTEAD = 1 << 8,
  PREDSUB_OPTION_NAMED = 1 << 9,
} PredsubOptionFlags;

/**
 * PredsubSharing:
 * @PREDSUB_SHARING_ALWAYS: every peer runs the operation
 * @PREDSUB_SHARING_STREAMED: peers have work to share only if the graph is streamed
 * @PREDSUB_SHARING_NEVER: one process does all the work
 *
 * When an operation shares its work among #PredsubPeers, such as the ranks of an MPI job.
 */
typedef enum {
  PREDSUB_SHARING_ALWAYS,
  PREDSUB_SHARING_STREAMED,
  PREDSUB_SHARING_NEVER,
} PredsubSharing;

/**
 * PredsubTableInfo:
 * @name: what the result calls the table
 * @help: what it holds
 * @option: the boolean option that asks for it, or %NULL if every result has it
 *
 * One of the tables that an operation gives.
 */
typedef struct {
  const char *name;
  const char *help;
  const char *option;
} PredsubTableInfo;

/**
 * PredsubOperation:
 *
 * A computation, such as an embedding or a test. Its inputs and options are its properties, and
 * every operation has the options "seed" and "threads". An instance does one run at a time, and may
 * be run again afterwards. A run takes a snapshot of the inputs and options when it starts, so what
 * is set during a run holds for the next.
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
 * @output: the main kind of output that it gives
 * @compute: fills in the result, and returns whether it succeeded. It runs on a thread of its own,
 *   and only if all required inputs are set.
 * @tables: the tables of its results, the main one first, and ended by one without a name; or %NULL
 * @view: how the explorer shows its results: "graph", "pair", "groups" or "series"; or %NULL
 * @sharing: when it shares its work among peers
 *
 * What a subclass sets to define an operation.
 */
struct _PredsubOperationClass {
  GObjectClass parent_class;
  const char *name;
  const char *summary;
  const char *example;
  PredsubOutput output;
  gboolean (*compute)(PredsubOperation *self, PredsubResult *result, GError **error);
  const PredsubTableInfo *tables;
  const char *view;
  PredsubSharing sharing;
  /*< private >*/
  gpointer padding[5];
};

/**
 * predsub_operation_describe:
 * @self: an operation
 *
 * Describes the operation as a JSON object, from which a host can build flags, keywords or a form.
 * The object has the operation's "name", "summary", "example", "output", "view", "inputs",
 * "options" and "tables". docs/extending.md explains each.
 *
 * Returns: (transfer full): the JSON text; free it with g_free()
 */
PREDSUB_API char *predsub_operation_describe(PredsubOperation *self);

/**
 * predsub_operation_set_option:
 * @self: an operation
 * @name: the name of an option, such as "dim"
 * @text: its value as a command line gives it; a list has one item on each line
 * @error: where to report an unknown option or a bad value
 *
 * Sets an option from text. Unlike g_object_set(), this accepts "auto", and reports a value out of
 * range as an error.
 *
 * Returns: whether the option was set
 */
PREDSUB_API gboolean predsub_operation_set_option(PredsubOperation *self, const char *name,
                                                  const char *text, GError **error);

/**
 * predsub_operation_get_option_flags:
 * @self: an operation
 * @name: the name of an option or an input
 *
 * Gets the flags with which a property was declared.
 *
 * Returns: the flags, which are %PREDSUB_OPTION_PLAIN if there is no such property
 */
PREDSUB_API PredsubOptionFlags predsub_operation_get_option_flags(PredsubOperation *self,
                                                                  const char *name);

/**
 * predsub_operation_is_given:
 * @self: an operation
 * @name: the name of an option
 *
 * Tells whether an option was set, even if to its default. The values "auto", %FALSE and %NULL ask
 * for nothing, so they count as not given. Within a run, this tells of the run's snapshot.
 *
 * Returns: whether it was given
 */
PREDSUB_API gboolean predsub_operation_is_given(PredsubOperation *self, const char *name);

/**
 * predsub_operation_set_table:
 * @self: an operation
 * @name: the name of an option that has the flag %PREDSUB_OPTION_TABLE, such as "labels" or
 * "groups"
 * @table: its value, to which the operation takes a reference
 * @error: where to report that there is no such option
 *
 * Gives an option a table from memory. Setting the property afterwards replaces it.
 *
 * Returns: whether the option was set
 */
PREDSUB_API gboolean predsub_operation_set_table(PredsubOperation *self, const char *name,
                                                 PredsubTable *table, GError **error);

/**
 * predsub_operation_get_table:
 * @self: an operation
 * @name: the name of an option that has the flag %PREDSUB_OPTION_TABLE
 * @error: where to report a list of rows that is not UTF-8, or a lack of memory
 *
 * Gets the table that an option was given, whether as a table or as a list of rows.
 *
 * Returns: (transfer full) (nullable): the table; or %NULL if there is none, or on failure
 */
PREDSUB_API PredsubTable *predsub_operation_get_table(PredsubOperation *self, const char *name,
                                                      GError **error);

/**
 * predsub_spell_as_keywords:
 * @message: an error, a warning, a help text or the text of a result
 *
 * Messages name options as the command's flags. This spells them as the keywords of a binding:
 * `--max-dim` becomes `max_dim`, in backquotes. Quoted input, such as the name of a vertex, is left
 * as it is.
 *
 * Returns: (transfer full): the message; free it with g_free()
 */
PREDSUB_API char *predsub_spell_as_keywords(const char *message);

/**
 * predsub_operation_run:
 * @self: an operation
 * @cancellable: (nullable): stops the run, from any thread
 * @error: where to report a failure
 *
 * Runs the operation and waits for it to end.
 *
 * #PredsubOperation::progress is emitted on the calling thread, at the start and about twenty times
 * a second. A handler of that signal is the place to check for interrupts.
 *
 * Returns: (transfer full): a new result, or %NULL if the run failed or was cancelled
 */
PREDSUB_API PredsubResult *predsub_operation_run(PredsubOperation *self, GCancellable *cancellable,
                                                 GError **error);

/**
 * predsub_operation_run_async:
 * @self: an operation
 * @cancellable: (nullable): stops the run, from any thread
 * @callback: (scope async): called when the run has ended; it should call
 *   predsub_operation_run_finish()
 * @user_data: passed to @callback
 *
 * Starts the operation and returns at once. #PredsubOperation::progress and @callback arrive in the
 * caller's thread-default main context.
 */
PREDSUB_API void predsub_operation_run_async(PredsubOperation *self, GCancellable *cancellable,
                                             GAsyncReadyCallback callback, gpointer user_data);

/**
 * predsub_operation_run_finish:
 * @self: an operation
 * @result: the #GAsyncResult that the callback was given
 * @error: where to report a failure
 *
 * Gets the outcome of predsub_operation_run_async().
 *
 * Returns: (transfer full): a new result, or %NULL if the run failed or was cancelled
 */
PREDSUB_API PredsubResult *predsub_operation_run_finish(PredsubOperation *self,
                                                        GAsyncResult *result, GError **error);

/**
 * PredsubPeers: (skip)
 * @index: the number of this process among the peers, counted from 0
 * @count: the number of peers, including this process
 * @sum: replaces each value with its sum over all peers, as MPI_Allreduce does. Every peer must get
 *   the same sums.
 * @share: copies the bytes of peer `from` to all the others, as MPI_Bcast does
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
 * @peers: the processes that share the work; the structure is copied
 *
 * Spreads the operation's runs over several processes. A streamed graph must be read and embedded
 * with the same peers.
 */
PREDSUB_API void predsub_operation_set_peers(PredsubOperation *self, const PredsubPeers *peers);

/**
 * predsub_operation_get_peers: (skip)
 * @self: an operation
 *
 * Gets the peers that predsub_operation_set_peers() set.
 *
 * Returns: the peers, which the operation owns; their count is 0 if none were set
 */
PREDSUB_API const PredsubPeers *predsub_operation_get_peers(PredsubOperation *self);

/**
 * predsub_operation_set_skip_model:
 * @self: an operation that is not running
 * @skip: whether the host has no use for the result's model
 *
 * Lets the operation leave the model out of its result, where that saves memory. The rest of the
 * result stays the same. By default the model is kept.
 */
PREDSUB_API void predsub_operation_set_skip_model(PredsubOperation *self, gboolean skip);

/**
 * predsub_operation_get_skip_model:
 * @self: an operation
 *
 * Gets what predsub_operation_set_skip_model() set.
 *
 * Returns: whether the result may lack its model
 */
PREDSUB_API gboolean predsub_operation_get_skip_model(PredsubOperation *self);

/* The rest is for writing operations. */

/**
 * predsub_operation_class_add_option: (skip)
 * @klass: the class being initialised
 * @spec: (transfer floating): the property
 * @flags: what else hosts should know
 *
 * Declares an option or an input as a property. The base class stores its value. Read it with
 * g_object_get() on the thread that calls the compute function, which sees the run's snapshot.
 *
 * An option is a boolean, an integer, a double, an enumeration, a string or a list of strings. An
 * input is an object or a #PredsubArray, and an input that is a #GListModel takes a list of graphs.
 * The nick of @spec is the placeholder that help shows for the value, and its blurb is the help.
 */
PREDSUB_API void predsub_operation_class_add_option(PredsubOperationClass *klass, GParamSpec *spec,
                                                    PredsubOptionFlags flags);

/**
 * predsub_operation_report:
 * @self: a running operation
 * @phase: (nullable): what it is doing, or %NULL only to ask whether the run was cancelled
 * @fraction: how much of the phase is done, from 0 to 1; or -1 if that is not known
 *
 * Reports progress, from any thread. It is cheap enough for inner loops.
 *
 * Returns: %FALSE if the run has been cancelled; the class's compute function should then return
 *   %FALSE too
 */
PREDSUB_API gboolean predsub_operation_report(PredsubOperation *self, const char *phase,
                                              double fraction);

/**
 * predsub_operation_get_thread_count:
 * @self: an operation
 *
 * Tells how many threads a run will use. That is the option "threads", unless it is "auto". It is
 * then OMP_NUM_THREADS or the number of processors available, and fewer under a limit on virtual
 * memory.
 *
 * Returns: the number of threads, which is at least 1
 */
PREDSUB_API int predsub_operation_get_thread_count(PredsubOperation *self);

/**
 * PredsubEdgeFunc: (skip)
 * @ends: the two ends of each edge, as rows of the #PredsubAdjacency that are less than n
 * @weights: (nullable): a weight for each edge, or %NULL if the graph has none
 * @count: the number of edges in this batch
 * @data: the data that was given to predsub_operation_stream_edges()
 * @error: where to report a failure
 *
 * Receives one batch of a streamed graph's edges. The arrays are valid only during the call.
 *
 * Returns: %TRUE to go on, or %FALSE to end the pass with @error set
 */
typedef gboolean (*PredsubEdgeFunc)(const gint32 *ends, const double *weights, gint64 count,
                                    gpointer data, GError **error);

/**
 * predsub_operation_stream_edges: (skip)
 * @self: a running operation
 * @graph: a streamed graph
 * @phase: the phase to report as progress
 * @function: called with each batch of edges
 * @data: passed to @function
 * @error: where to report a failure
 *
 * Makes one pass over the edges of a streamed graph, and gives each edge to @function once. If the
 * operation has peers, this process gets only its share of the edges.
 *
 * Returns: whether the pass was completed
 */
PREDSUB_API gboolean predsub_operation_stream_edges(PredsubOperation *self, PredsubGraph *graph,
                                                    const char *phase, PredsubEdgeFunc function,
                                                    gpointer data, GError **error);

G_END_DECLS
