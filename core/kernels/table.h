/* The table of one instruction set's kernels. The kernels that are written once for all sets are
 * included here. A set defines the others, under the names below. */
#pragma once

#include "kernels/entries.h"
#include "kernels/hub-products.h"
#include "kernels/keep-nearest.h"
#include "kernels/kernels.h"
#include "kernels/lanes.h"
#include "kernels/single.h"
#include "kernels/small-eigen.h"
#include "kernels/variates.h"
#include "kernels/wide.h"

/* The last two arguments are the set's dense kernels in single precision. */
#define KERNEL_TABLE(set, single_dots, single_combine)                                             \
  {                                                                                                \
    .name = (set), .panels[PS_DOUBLE] = {multiply, multiply_slices, dots, combine},                \
    .panels[PS_SINGLE] = {multiply_single, multiply_slices_single, single_dots, single_combine},   \
    .multiply_wide = multiply_wide, .multiply_line = multiply_line,                                \
    .hubs = {keep_places, multiply_hubs, add_gram, predict_window, correct_rows},                  \
    .scatter = scatter, .relabel = relabel, .signed_sums = signed_sums,                            \
    .screen_pairs = screen_pairs, .keep_nearest = keep_nearest, .lane_products = ps_lane_products, \
    .add_entries = ps_add_entries, .small_eigen = ps_small_eigen, .small_values = ps_small_values, \
    .small_vectors = ps_small_vectors, .draw_variates = ps_draw_variates,                          \
  }
