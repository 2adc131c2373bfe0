/* The parts of a workbook's zip. Their names are not fixed: relationships lead from the zip's root
 * to the workbook, and from that to the others (ECMA-376, part 2). */
#pragma once

#include "container.h"
#include "xml.h"

/* All are names of members, which the archive owns. */
typedef struct {
  const char *workbook;
  const char *styles, *strings; /* may be NULL */
  GHashTable *parts;            /* by the id of their relationship to the workbook */
} Package;

gboolean package_holds_workbook(const Container *archive);

/* Clear the package in any case. */
gboolean package_open(Package *package, Container *archive, GError **error);
void package_clear(Package *package);

/* Parses the XML of one part. */
gboolean package_parse(Container *archive, const char *part, XmlHandler handler, gpointer data,
                       GError **error);
