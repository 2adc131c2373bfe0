/* HTML's references to characters, which GML and Pajek use in their strings. */
#pragma once

#include "record.h"

/* Replaces the references in a value, in one pass. The result may lie in `room`. */
Field entities_decode(Field value, GString *room);
