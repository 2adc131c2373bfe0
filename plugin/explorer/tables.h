/* An operation's tables in a payload, so that the page can show them as they are. */
#pragma once

#include "packer.h"

/* Adds the columns of a result's tables, each with the role "table NAME". A column of text becomes
 * integers, which count into the next array. That has its distinct values, and the role "values".
 *
 * Matrices are left out, and so are the names where a table has a row for each vertex. So is the
 * main table if its rows are vertices: it goes into the page's own table of them. `result` may be
 * NULL. */
gboolean tables_pack(Packer *packer, PredsubResult *result, GError **error);
