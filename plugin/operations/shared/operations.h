/* The operations of this module, and what they share. */
#pragma once

#include "declare.h"
#include "embed/fit.h"
#include "predsub.h"
#include "serial-blas.h"
#include "support.h"

/* Defines an operation with no state of its own: the base class holds its options. */
#define DEFINE_OPERATION(Name, name)                                                               \
  typedef PredsubOperation Name;                                                                   \
  typedef PredsubOperationClass Name##Class;                                                       \
  G_DEFINE_FINAL_TYPE(Name, name, PREDSUB_TYPE_OPERATION)                                          \
  static void name##_init(PredsubOperation *self) {}

GType predsub_embed_get_type(void);
GType predsub_cluster_get_type(void);
GType predsub_classify_get_type(void);
GType predsub_layout_get_type(void);
GType predsub_test_get_type(void);
GType predsub_compare_get_type(void);
GType predsub_track_get_type(void);
GType predsub_predict_get_type(void);
GType predsub_links_get_type(void);
GType predsub_similar_get_type(void);
GType predsub_generate_get_type(void);
GType predsub_convert_get_type(void);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PsFit, ps_fit_clear)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PsEmbedding, ps_embedding_clear)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PsSubsample, ps_subsample_clear)

enum { MOST_REPLICATES = 1000000 };

/* The defaults of --max-dim and --alpha, which several operations declare. */
enum { DEFAULT_MAX_DIM = 32 };
#define DEFAULT_ALPHA 0.05

/* The word that stands for `value` in the choice option `name`. */
const char *choice_word(PredsubOperation *operation, const char *name, int value);

/* Whether an option differs from its default. Only such an option may be refused as misplaced: a
 * program that spells out the defaults has always run. What an option means depends on whether it
 * was given, which predsub_operation_is_given tells. */
gboolean is_changed(PredsubOperation *operation, const char *name);

/* A list of the names of options, which ends with NULL. */
#define OPTIONS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* The first of these options that differs from its default, or that was given; or NULL. */
const char *first_changed(PredsubOperation *operation, const char *const *names);
const char *first_given(PredsubOperation *operation, const char *const *names);

uint64_t seed_of(PredsubOperation *operation);

/* Declares the option "transform", which chooses between the weights and their ranks. */
void add_transform(PredsubOperationClass *klass, const char *help);

/* The help of "transform" in an operation that ranks all its weights together. */
extern const char TRANSFORM_HELP[];

/* Whether "transform" asks for the ranks of the weights. */
gboolean wants_ranks(PredsubOperation *operation);

/* Refuses to rank the weights of a graph that has none. */
gboolean check_transform(PredsubOperation *operation, PredsubGraph *graph, GError **error);

/* The name of the vertex that has this row in the graph's adjacency lists. The graph owns it. */
static inline const char *name_of_row(PredsubGraph *graph, int32_t row) {
  return predsub_array_get_text(predsub_graph_get_names(graph),
                                predsub_graph_get_adjacency(graph)->vertex_of[row]);
}

/* A graph with these names and edges, which is directed or two-mode as `like` is. vertices[i] is
 * the vertex of `like` whose side vertex i has; NULL stands for the same vertices. */
PredsubGraph *new_graph_like(PredsubGraph *like, const int32_t *vertices, PredsubArray *names,
                             PredsubArray *edges, PredsubArray *weights, GError **error);

/* A copy of a graph with its edges, attributes and title, under these names. If the graph holds
 * only events, the edges of the copy are the pairs of vertices that those events join. */
PredsubGraph *copy_with_names(PredsubGraph *graph, PredsubArray *names, GError **error);

/* Refuses a graph without edges. */
gboolean check_has_edges(PredsubGraph *graph, GError **error);

/* Refuses graphs that are all complete only because their reader left out the weights. */
gboolean check_weights_kept(PredsubGraph **graphs, guint count, GError **error);

/* Returns the list of names without its first if that is a column title. A title is not a vertex of
 * the graph, and either is a word such as "name" or stands above names that are all numbers. */
char **skip_title(char **names, PredsubGraph *graph);

/* The vertex attribute of that name, or NULL. */
PredsubArray *find_attribute(PredsubGraph *graph, const char *name);

/* Copies the attributes of `source` to `graph`. Vertex i of `graph` is vertices[i] of `source`,
 * where -1 stands for none. If `graph` already has an attribute of the same name with other values,
 * the copy gets the suffix "_b". */
gboolean copy_attributes(PredsubGraph *graph, PredsubGraph *source, const int32_t *vertices,
                         GError **error);
