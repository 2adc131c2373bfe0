/* The matrices of a NumPy array or of a MATLAB variable: one, or a stack with a layer for each.
 * They are loaded once, and kept in the options' Reading, however many are then read. */
#pragma once

#include "format.h"
#include "npy-array.h"

typedef struct Stack Stack;

/* Gives the options' Reading an empty stack. `matlab` says whose conventions hold. MATLAB numbers
 * vertices from 1, and stacks along the last axis. NumPy numbers from 0, and stacks along the
 * first. */
void stack_begin(const ReadOptions *options, gboolean matlab);
void stack_free(Stack *stack);

/* Adds a loaded array of numbers: a matrix as the layer `name`, or each matrix of an array of three
 * dimensions under its number from 1. If `sparse` is not NULL it is the shape of the matrix, and
 * the array has a row for each entry: its row, its column and its value. */
gboolean stack_add(const NpyArray *array, const char *name, const NpyShape *sparse,
                   const ReadOptions *options, GError **error);

/* Adds the array of a .npy file likewise. */
gboolean stack_load(ByteSource *source, const char *name, const ReadOptions *options,
                    GError **error);

guint stack_count(const Stack *stack);

/* The `parse` of a format that has filled the stack. It describes the only layer, or the one that
 * --layer names. Otherwise it fails, and lists the layers in the Reading if all are wanted. */
gboolean stack_parse(Source *source, const ReadOptions *options, Described *described,
                     GError **error);

/* The graph of one of the layers that were listed so. */
PredsubGraph *stack_read(guint layer, const ReadOptions *options, GError **error);
