/* What predsub-read-mat tells the library. It writes nothing if the file is damaged.
 *
 * First comes the size of a list, as 8 bytes in the machine's order. Then comes the list, as a
 * GVariant of the type ANSWER_LIST. It has an item for each variable that may hold a graph:
 *   - its name;
 *   - its VariableKind;
 *   - whether it is a variable of its own, or a field of a single struct that is one;
 *   - its sides;
 *   - the size of its data.
 * Then comes the data of each, in .npy format. */
#pragma once

#define ANSWER_LIST "a(ayybaxt)"

typedef enum {
  VARIABLE_DENSE,
  VARIABLE_SPARSE, /* its data has a row for each entry: its row and column from 0, and its value */
  VARIABLE_COMPLEX, /* this kind and the next have no data */
  VARIABLE_OBJECT,
} VariableKind;
