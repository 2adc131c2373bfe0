/* A reader's options, as each format's code takes them, and the record of what it read. */
#pragma once

#include "dates.h"
#include "predsub-format.h"
#include "predsub-operation.h"

/* The choices of --header and of --decimal. */
typedef enum { HEADER_AUTO, HEADER_YES, HEADER_NO } Header;
typedef enum { DECIMAL_AUTO, DECIMAL_POINT, DECIMAL_COMMA, DECIMAL_CHOICES } DecimalChoice;

/* The choices of --stack-axis. */
typedef enum { STACK_AXIS_AUTO, STACK_AXIS_FIRST, STACK_AXIS_LAST } StackAxis;

/* What a column of an edge list can be. */
typedef enum {
  ROLE_SOURCE,
  ROLE_TARGET,
  ROLE_WEIGHT,
  ROLE_TIME,
  ROLE_LAYER,
  ROLE_EVENT,
  ROLES
} Role;

extern const char *const ROLE_NAMES[ROLES];

typedef struct {
  double earliest, latest;
} TimeRange;

/* Counts of an edge list's rows. */
typedef struct {
  gint64 rows, kept; /* before and after --layer and --window */
  gint64 missing;    /* kept rows that were then dropped for a missing end */
  gint64 unplaced;   /* likewise for a missing event, layer or time */
  gint64 remarks;    /* rows with a remark beside or below the table, which was not read */
  gint64 zeros;      /* likewise for a weight of 0 */
  gint64 loops;      /* likewise for being loops */
  gint64 two_mode;   /* files, or pieces of one, whose ends look like two kinds of vertex */
  TimeRange all_times, kept_times;
  gboolean dated;  /* the times are dates, not plain numbers */
  gboolean of_day; /* or they are times of day */
} RowTally;

/* One of the tally's times, as the user would write it. */
Short tally_time_shown(const RowTally *tally, double time);

/* A reading that a refusal suggests. read/advice.h tries it before the user sees it. */
typedef struct {
  const char *meaning; /* when it is the right one, as in "If each row is one edge"; may be NULL */
  PredsubFormat format;
  gboolean bipartite;
  gboolean skips_gaps; /* as --missing NA does */
  gint64 last_skipped; /* the last line of a caption, or 0 */
  int ends[2];         /* the columns, from 1; or 0 to leave them open */
} Offer;

/* What was read, for the summary. */
typedef struct {
  const struct Format *format;
  const struct Format *outer; /* the file's own format, if it was converted to `format`; or NULL */
  char *member, *sheet, *layer;
  GPtrArray *layers;      /* the names of a file's several graphs, if all of them are wanted */
  struct Stack *stack;    /* the matrices of a NumPy or MATLAB file; or NULL */
  gboolean member_chosen; /* --member has been used */
  char *names;            /* the attribute that names the vertices */
  int column[ROLES];      /* from 1; 0 for a role that no column has */
  char *column_title[ROLES];
  char *time_manner; /* tells of further columns of the time, as in " until column 4"; or NULL */
  char
      *attribute[ROLES]; /* of the edges, that gave a described graph its times, layers or events */
  gboolean names_chosen; /* --names chose it when the store was written */
  const char *kind;      /* of a stored graph, such as "weighted"; or NULL */
  gboolean weights_ignored;
  gboolean row_names; /* a data frame's row names were read as its first column */
  gboolean by_row;    /* it is a matrix whose vertices have only the numbers of their rows */
  gint64 events;      /* how many events the file declares */
  RowTally tally;
  GArray *offers; /* the Offers that go with an error, the likeliest first */
} Reading;

typedef struct {
  PredsubOperation *operation;
  PsContext context;
  GPtrArray *notices; /* gathered for the graph; see notice.h */
  Reading *reading;
  gboolean weighted, directed, bipartite, numeric_names;
  char *encoding, *separator, *comments;
  char *columns, *layer, *window, *names, *member, *sheet;
  char *unit;     /* what a test will exchange between graphs; NULL if no test will run */
  char *every;    /* the length of the periods to split into */
  gboolean split; /* into layers or periods */
  char **missing; /* the words of --missing; empty for "none", and NULL if it was not given */
  char decimal;   /* '.' or ','; 0 to detect it */
  Header header;
  TimeForm times;
  StackAxis stack_axis;
  int skip;
  PredsubFormat format;
  const char *phase;       /* what to report as progress */
  gboolean wants_vertices; /* in an archive or a workbook, look for the table of vertices */
  gboolean few_labels;     /* most vertices are expected to have no row in --labels */
  gboolean wants_matrix;   /* a matrix holds the attributes of vertices, and is no graph */
  gboolean keeps_zeros;    /* keep rows of weight 0, as a list of pairs to score needs */
  gboolean stream;
  gboolean in_list;      /* the graph joins a list, so a stack may give several */
  gboolean keeps_rows;   /* the graph will be written as it was read, so it gets a RowLog */
  gboolean defers_check; /* an operation will run, and a store's lists are checked then */
  const char *path;      /* of the graph's file, or NULL */
  gboolean trial;        /* an Offer is being tried, so a failure needs no advice */
  gboolean partial;      /* only one file, or one piece of a file, of a longer list is being read */
} ReadOptions;

/* Adds a message to the notices that the graph will get. */
void read_notice(const ReadOptions *options, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Gives the notice of the tally's remarks, if there were any. */
void note_remarks(const ReadOptions *options);

/* Adds a reading to those that the coming error will suggest. */
static inline void read_offer(const ReadOptions *options, Offer offer) {
  g_array_append_val(options->reading->offers, offer);
}

/* Whether a test will exchange periods of time, and not edges or events. */
static inline gboolean read_by_period(const ReadOptions *options) {
  return options->unit &&
         !g_strv_contains((const char *const[]){"auto", "edge", "event", NULL}, options->unit);
}

/* Whether each layer is to be a graph of its own. */
static inline gboolean read_all_layers(const ReadOptions *options) {
  return options->split && !options->every && !options->layer;
}

/* The name of a flag that was given and needs the edges' times, or NULL. */
static inline const char *read_time_flag(const ReadOptions *options) {
  return options->window           ? "window"
         : options->every          ? "every"
         : read_by_period(options) ? "unit"
                                   : NULL;
}

/* Fails if the run has been cancelled. */
gboolean read_go_on(const ReadOptions *options, GError **error);

ReadOptions read_options_of(PredsubOperation *reader);
void read_options_clear(ReadOptions *options);

Reading *reading_new(void);
void reading_free(Reading *reading);

/* Replaces a string of a Reading with a copy of `text`. */
void reading_set(char **place, const char *text);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ReadOptions, read_options_clear)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Reading, reading_free)
