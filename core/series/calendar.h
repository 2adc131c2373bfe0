/* Where the periods of a series lie in time, and the contrasts that compare a period with its
 * neighbours. Periods without edges are not among them, so their places may have gaps. */
#pragma once

#include "base/base.h"
#include "base/random.h"

typedef struct {
  int count;
  const int32_t *place; /* of each period, ascending */
  int usual_gap;        /* the median difference between consecutive places */
  int cycle;            /* the length of the rhythm in places; 1 if there is none */
} PsCalendar;

PsStatus ps_calendar_init(PsCalendar *calendar, const int32_t *place, int count);

static inline int ps_phase(const PsCalendar *calendar, int period) {
  return calendar->place[period] % calendar->cycle;
}

/* The period at a place, or -1. */
int ps_period_at(const PsCalendar *calendar, int place);

/* Lists up to `most` other periods of the same phase, the nearest first. Returns their number. */
int ps_same_phase(const PsCalendar *calendar, int period, int most, int *periods);

/* Shuffles that move a period only among those of its own phase. */
typedef struct {
  int count;
  int32_t *phase;
  int32_t *members; /* the periods, phase by phase */
} PsPhases;

/* For `count` periods from `first` on, which it numbers from 0. Without a calendar they all have
 * one phase. Clear the phases, whatever the status. */
PsStatus ps_phases_init(PsPhases *phases, const PsCalendar *calendar, int first, int count);
void ps_phases_clear(PsPhases *phases);
void ps_phases_shuffle(const PsPhases *phases, PsRandom *random, int32_t *order);

/* What a period is found to be, and the contrast that tests it. */
typedef enum {
  PS_USUAL,
  PS_SHIFT, /* a change begins: the period less the one before */
  PS_ODD,   /* the series leaves and comes back: the period less the mean of its neighbours */
} PsEvent;

enum { PS_CYCLES_COMPARED = 4, PS_CONTRAST_TERMS = 3 * (1 + PS_CYCLES_COMPARED) };

/* A weighted sum of periods. It is made of runs of `run` consecutive periods. With a rhythm, the
 * runs after the first subtract the mean of the same contrast in the nearest cycles. */
typedef struct {
  int count, run;
  int period[PS_CONTRAST_TERMS];
  double weight[PS_CONTRAST_TERMS];
} PsContrast;

/* The contrast has no terms if there is nothing to compare it with, as across an unusual gap. The
 * first and the last period have one neighbour, and are compared with that. */
PsContrast ps_contrast(const PsCalendar *calendar, PsEvent event, int period);

/* Whether any of the events, of which each period has one, moves the contrast. */
bool ps_contrast_is_disturbed(const PsContrast *contrast, const PsEvent *events);

/* Lists up to `most` periods whose `usable` is true, the nearest to `period` first. It leaves out
 * those within `margin` of it. Returns their number. */
int ps_nearest_periods(const bool *usable, int count, int period, int margin, int most, int *near);
