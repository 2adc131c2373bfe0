#include "label/classifier.h"

static void forget_opinions(PsClassifier *self) {
  for (int k = 0; k < PS_SOURCES; k++) ps_opinion_clear(&self->opinions[k]);
  self->mixture = (PsMixture){.intercepts = self->mixture.intercepts};
}

void ps_classifier_clear(PsClassifier *self) {
  forget_opinions(self);
  free(self->mixture.intercepts);
  ps_wide_clear(&self->held_profile);
  ps_profile_clear(&self->profile);
  ps_smoother_clear(&self->smoother);
  ps_graph_clear(&self->undirected);
}

PsStatus ps_classifier_init(const PsContext *context, uint64_t seed, PsClassifier *self) {
  const PsGraph *graph = self->subjects->graph;
  if (graph->directed) PS_TRY(ps_graph_drop_directions(context, graph, &self->undirected));
  PS_TRY(ps_smoother_init(graph->directed ? &self->undirected : graph, &self->smoother));
  PS_TRY(ps_profile_init(context, self->subjects, &self->smoother, seed, &self->profile));
  int32_t held = ps_trials_held(self->trials), *vertices = ps_alloc(held, sizeof(int32_t));
  self->mixture.intercepts = ps_alloc(ps_trials_columns(self->trials), sizeof(float));
  PsStatus status = vertices && self->mixture.intercepts ? PS_OK : PS_NO_MEMORY;
  for (int32_t k = 0; status == PS_OK && k < held; k++)
    vertices[k] = ps_trials_vertex(self->trials, k);
  if (status == PS_OK)
    status = ps_profile_gather(&self->profile, vertices, held, &self->held_profile);
  free(vertices);
  return status;
}

PsOpinion *ps_classifier_add(PsClassifier *self, PsSource source) {
  PsOpinion *opinion = &self->opinions[self->mixture.count++];
  *opinion = (PsOpinion){source};
  return opinion;
}

int ps_classifier_blocks(const PsClassifier *self, PsSource source) {
  static const int blocks[PS_SOURCES] = {
      [PS_FROM_FEATURES] = 1 << PS_BLOCK_FEATURES, [PS_FROM_ARCS] = 1 << PS_BLOCK_ARCS,
      [PS_FROM_DEGREES] = 1 << PS_BLOCK_DEGREES,   [PS_FROM_COMPONENTS] = 1 << PS_BLOCK_OWN,
      [PS_FROM_SMOOTHED] = 1 << PS_BLOCK_SMOOTHED, [PS_FROM_PROFILE] = PS_ALL_BLOCKS};
  int present = 0;
  for (int block = 0; block < PS_BLOCKS; block++)
    present |= (self->profile.of[block].width > 0) << block;
  return blocks[source] & present;
}

double ps_classifier_guess(PsClassifier *self) {
  const double few = 5;
  double *guesses = self->mixture.guesses, best = 0, sum = 0,
         trust = self->trials->fair_count / (self->trials->fair_count + few);
  for (int k = 0; k < self->mixture.count; k++)
    best =
        fmax(best, guesses[k] = fmax(0, ps_trials_agreement(self->trials, self->opinions[k].held)));
  for (int k = 0; k < self->mixture.count; k++)
    sum += guesses[k] = 1 - trust + trust * (best > 0 ? pow(guesses[k] / best, 2) : 0);
  return sum;
}

PsStatus ps_classifier_settle(const PsContext *context, PsClassifier *self) {
  PsOpinion sum = {PS_FROM_PROFILE};
  double loss = self->mixture.loss, strength = 0;
  PsStatus status =
      ps_mixture_sum(context, self->trials, &self->profile, self->opinions, &self->mixture, &sum);
  for (int k = 0; k < self->mixture.count; k++)
    strength += ps_mixture_strength(self->trials, &self->mixture, k);
  forget_opinions(self);
  self->opinions[0] = sum;
  self->mixture = (PsMixture){1, {strength}, .intercepts = self->mixture.intercepts, .loss = loss};
  for (int trial = 0; trial <= self->trials->folds; trial++) self->mixture.weights[trial][0] = 1;
  return status;
}
