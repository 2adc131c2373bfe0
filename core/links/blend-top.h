/* Each source's likeliest missing edges under the blend. */
#pragma once

#include "links/blend.h"

/* Whether ps_blend_top scores all of the query's pairs. It does for a list of targets, unless both
 * the targets and the pairs are many. Otherwise it scores a shortlist for each source. */
bool ps_blend_top_is_exact(PsLinkQuery query);

/* As ps_links_top, with the scores of ps_blend_score. */
PsStatus ps_blend_top(const PsContext *context, PsBlend blend, PsLinkQuery query, PsLink *links);
