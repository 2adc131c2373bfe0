/* The rhythm of a series: a cycle after which its periods repeat, such as a day or a week.
 *
 * Lasting edges and drift make periods less alike as the lag between them grows. A rhythm shows in
 * one of three ways that they cannot cause:
 *
 * - Steps that are a cycle apart point the same way.
 * - Periods are more alike a cycle apart than half a cycle apart.
 * - So is their having edges at all.
 *
 * The last two need three cycles. A day, a week or a year needs less evidence, and need only begin
 * a second time. For those, it is also enough that the volumes are more alike. */
#pragma once

#include "series/path.h"

/* Lengths are in places of the calendar, and 1 where there is none. */
typedef struct {
  int cycle;
  int inner; /* a shorter cycle that divides it, as a day does a week */
} PsRhythm;

/* `seconds` is the length of a period, or NaN. */
PsStatus ps_rhythm_find(const PsContext *context, const PsPath *path, double seconds,
                        PsRhythm *rhythm);

/* "daily", "weekly" or "yearly" for a cycle of so many seconds, or NULL if it is none of those. */
const char *ps_cycle_name(double seconds);
