/* The advice that ends the refusal of a table. Each reading is tried before it is advised. */
#pragma once

#include "source.h"

/* Reads the sampled rows in each way that was offered (see read_offer). Those that give a graph are
 * added to the error, with their flags and the graph's size. Returns FALSE. */
gboolean advise(const Source *source, const Sample *sample, const ReadOptions *options,
                GError **error);
