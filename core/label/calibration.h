/* From the final scores to calibrated probabilities.
 *
 * The scores are multiplied by a sharpness (temperature scaling: Guo and others 2017). A small
 * share of the probability then goes to the classes as if nothing were known. That allows for
 * vertices on which all the evidence agrees, and is wrong. */
#pragma once

#include "label/trials.h"

typedef struct {
  const PsTrials *trials;
  PsWide scores;
  const float *intercepts; /* one for each column of the scores */
  float sharpness;
  float doubt; /* the share that follows the classes' shares */
  /* Those of unreached.h, or NULL; and the least doubt that they get. */
  const uint16_t *unreached;
  float unreached_doubt;
} PsCalibration;

/* The probabilities of a vertex in a trial. */
void ps_calibration_apply(const PsCalibration *calibration, int64_t vertex, int64_t trial,
                          float *probabilities);

/* Fills `held` with the probabilities of the held-out labels. Returns the mean of the likeliest
 * class's. */
double ps_calibration_hold(const PsCalibration *calibration, float *held);

/* Sets the sharpness and the doubt, for single labels. `held` is overwritten. */
PsStatus ps_calibration_fit(const PsContext *context, PsCalibration *calibration, float *held);

/* Moves the doubt of unreached vertices from its guess, as far as the held-out labels among them
 * call for. Returns the number of those. `room` holds a probability for each class. */
int32_t ps_calibration_fit_unreached(PsCalibration *calibration, float *room);
