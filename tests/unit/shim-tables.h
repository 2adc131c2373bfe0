/* C hosts that use tables, Arrow and igraph's attributes. Each returns what went wrong, or "". */
#pragma once

#ifdef __cplusplus
extern "C" {
#endif

/* A table with every type and with missing values goes to Arrow and back. */
const char *shim_arrow_round_trip(void);

/* An igraph graph with attributes, a loop and a repeated arc goes in and comes back. */
const char *shim_igraph_round_trip(void);

/* A run sees the options and the list of graphs as they were when it started. */
const char *shim_snapshot(void);

/* The released ways to give and to get tables: lists of rows, and the second result. */
const char *shim_released_tables(void);

/* The message as predsub_spell_as_keywords gives it. */
const char *shim_as_keywords(const char *message);

#ifdef __cplusplus
}
#endif
