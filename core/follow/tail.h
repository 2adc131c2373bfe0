/* How unusual a contrast is, if pairs of vertices are independent and the row has not moved.
 *
 * Each partner's term is then as likely to have either sign. The squared shift is nearly a weighted
 * sum of chi-squares, whose weights are the eigenvalues of the terms' second moments. Its tail
 * comes from a saddlepoint approximation (Barndorff-Nielsen 1986), with the largest eigenvalue
 * apart and the others taken as equal. */
#pragma once

#include "follow/contrast.h"

/* The normal deviate that has the same upper tail as the last contrast, and at least 0. `ratio` is
 * the squared shift over its expected value. O(partners x dim^2). */
double ps_contrast_deviate(PsContraster *self, double ratio);
