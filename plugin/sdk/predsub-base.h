/* The error domain, the limits, and what every other header needs. */
#pragma once

#include <gio/gio.h>

G_BEGIN_DECLS

#define PREDSUB_API __attribute__((visibility("default")))

/**
 * PREDSUB_MAX_VERTICES:
 *
 * The most vertices that a graph may have.
 */
#define PREDSUB_MAX_VERTICES 1000000000

/**
 * PREDSUB_MAX_DIM:
 *
 * The most dimensions that an embedding may have.
 */
#define PREDSUB_MAX_DIM 512

/**
 * PredsubError:
 * @PREDSUB_ERROR_USAGE: an option has a bad value, or options contradict each other
 * @PREDSUB_ERROR_DATA: the input is malformed or ambiguous, or does not suit the request
 * @PREDSUB_ERROR_MEMORY: there is not enough memory
 * @PREDSUB_ERROR_FAILED: a computation failed
 *
 * The codes of the %PREDSUB_ERROR domain. Failures to read or write a file, and cancellation, are
 * reported in the %G_IO_ERROR domain instead.
 */
typedef enum {
  PREDSUB_ERROR_USAGE,
  PREDSUB_ERROR_DATA,
  PREDSUB_ERROR_MEMORY,
  PREDSUB_ERROR_FAILED,
} PredsubError;

#define PREDSUB_ERROR (predsub_error_quark())

/**
 * predsub_error_quark:
 *
 * Gets the domain of the library's own errors. C code writes it as %PREDSUB_ERROR.
 *
 * Returns: the domain whose codes are those of #PredsubError
 */
PREDSUB_API GQuark predsub_error_quark(void);

/**
 * predsub_get_version:
 *
 * Gets the version of the library that is running.
 *
 * Returns: a static string, such as "1.0.0"
 */
PREDSUB_API const char *predsub_get_version(void);

G_END_DECLS
