/* Numbers as text, whatever the locale. */
#pragma once

enum { NUMBER_ROOM = 40 };

/* Writes a finite `value` in digits that read back exactly, and returns their length. */
int number_format(double value, char out[NUMBER_ROOM]);
