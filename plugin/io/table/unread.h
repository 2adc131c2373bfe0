/* Vertices that a table seems to hold, and that its layout passes over. */
#pragma once

#include "layout.h"
#include "survey.h"

/* Tells of a further column of vertices, and of ends whose fields each list several. */
void note_unread_vertices(const Layout *layout, const Survey *survey, const ReadOptions *options);
