/* Small helpers for code that stands between GLib and the core. The library, the module and the
 * hosts each keep a copy of them, and none exports them. */
#pragma once

#include "support/arrays.h"
#include "support/failure.h"
#include "support/number-format.h"
#include "support/phrases.h"
#include "support/tables.h"
#include "support/views.h"
