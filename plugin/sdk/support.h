/* Small helpers for code that stands between GLib and the core. They are compiled into both the
 * library and the module, and neither exports them. */
#pragma once

#include "support/arrays.h"
#include "support/failure.h"
#include "support/number-format.h"
#include "support/phrases.h"
#include "support/views.h"
