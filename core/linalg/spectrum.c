#include "linalg/spectrum.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Eigenvalues closer than this, relative to the largest, count as equal. */
static const double RESOLUTION = 1e-9;

PsStatus ps_spectrum_init(PsSpectrum *spectrum, int64_t rows, int count) {
  *spectrum =
      (PsSpectrum){rows, count, ps_alloc(count, sizeof(double)),
                   ps_alloc(rows * count, sizeof(double)), ps_alloc_zero(count, sizeof(bool))};
  return spectrum->values && spectrum->vectors && spectrum->rough ? PS_OK : PS_NO_MEMORY;
}

void ps_spectrum_clear(PsSpectrum *spectrum) {
  free(spectrum->values);
  free(spectrum->vectors);
  free(spectrum->rough);
  *spectrum = (PsSpectrum){0};
}

int ps_spectrum_choose(const double *values, int order, PsWanted wanted, int *chosen) {
  double tie = RESOLUTION * fmax(-values[0], values[order - 1]);
  int upper = 0, lower = 0;
  for (int k = 0; k < wanted.count; k++) {
    bool from_top = fabs(values[order - 1 - upper]) + tie >= fabs(values[lower]);
    if (wanted.positive != PS_BY_MAGNITUDE)
      from_top = upper < wanted.positive && (from_top || lower == wanted.count - wanted.positive);
    chosen[k] = from_top ? order - 1 - upper++ : lower++;
  }
  return upper;
}

void ps_spectrum_snap(PsSpectrum *spectrum) {
  double largest = 0;
  for (int k = 0; k < spectrum->count; k++) largest = fmax(largest, fabs(spectrum->values[k]));
  for (int k = 0; k < spectrum->count; k++)
    if (fabs(spectrum->values[k]) <= RESOLUTION * largest) spectrum->values[k] = 0;
}

static bool is_wanted(const PsSpectrum *spectrum, int k, PsWanted wanted) {
  if (wanted.positive == PS_BY_MAGNITUDE) return k < wanted.count;
  int above = 0;
  for (int other = 0; other < spectrum->count; other++)
    above += spectrum->values[other] > spectrum->values[k] ||
             (spectrum->values[other] == spectrum->values[k] && other < k);
  return above < wanted.positive || above >= spectrum->count - (wanted.count - wanted.positive);
}

PsStatus ps_spectrum_keep(PsSpectrum *spectrum, PsWanted wanted) {
  if (wanted.count == spectrum->count) return PS_OK;
  int *kept = ps_alloc(spectrum->count, sizeof(int)), count = 0;
  if (!kept) return PS_NO_MEMORY;
  for (int k = 0; k < spectrum->count; k++)
    if (is_wanted(spectrum, k, wanted)) kept[count++] = k;
  for (int k = 0; k < count; k++) {
    spectrum->values[k] = spectrum->values[kept[k]];
    spectrum->rough[k] = spectrum->rough[kept[k]];
  }
  for (int64_t row = 0; row < spectrum->rows; row++)
    for (int k = 0; k < count; k++)
      spectrum->vectors[row * count + k] = spectrum->vectors[row * spectrum->count + kept[k]];
  spectrum->count = count;
  free(kept);
  return PS_OK;
}

PsWanted ps_wanted_widen(PsWanted wanted, int count) {
  if (wanted.positive == wanted.count)
    wanted.positive = count;
  else if (wanted.positive > 0)
    wanted.positive += (count - wanted.count + 1) / 2;
  wanted.count = count;
  return wanted;
}
