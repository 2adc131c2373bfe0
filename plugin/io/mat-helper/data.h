/* The data of a variable of real numbers, as answer.h describes it. */
#pragma once

#include <glib.h>
#include <matio.h>

typedef struct {
  const matvar_t *variable;
  gboolean listed; /* it goes as a list of its entries */
  size_t entries;
} Data;

/* Decides how the variable goes. Fails if its parts do not fit together. */
gboolean data_plan(Data *data, const matvar_t *variable);

/* The bytes that data_write gives to standard output. */
size_t data_size(const Data *data);
void data_write(const Data *data);
