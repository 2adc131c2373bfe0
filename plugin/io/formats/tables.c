/* The formats that are tables. table/layout.h tells them apart; edges/ reads the lists, and
 * table/matrix.h the matrix. */
#include "format.h"

static Likeness resembles_sif(const Source *source) {
  return has_extension(source->name, ".sif") ? IS : IS_NOT;
}

static Likeness resembles_adjlist(const Source *source) {
  return has_extension(source->name, ".adjlist") ? IS : IS_NOT;
}

const Format EDGES_FORMAT = {PREDSUB_FORMAT_EDGES, "an edge list", ".edges .edgelist .ncol "};
const Format SIF_FORMAT = {PREDSUB_FORMAT_SIF, "SIF", ".sif ", .resembles = resembles_sif};
const Format ADJLIST_FORMAT = {PREDSUB_FORMAT_ADJLIST, "adjacency lists", ".adjlist ",
                               .resembles = resembles_adjlist};
const Format MATRIX_FORMAT = {PREDSUB_FORMAT_MATRIX, "a matrix"};
const Format MEMBERS_FORMAT = {PREDSUB_FORMAT_MEMBERS, "the members of events"};
const Format BASKETS_FORMAT = {PREDSUB_FORMAT_BASKETS, "baskets"};
