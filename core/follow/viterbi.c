#include "follow/viterbi.h"

#include <math.h>

static int best_state(const double *worth, int states) {
  int best = 0;
  for (int state = 1; state < states; state++)
    if (worth[state] > worth[best]) best = state;
  return best;
}

static void find_path(PsStates *periods, int count, int states, int32_t *path) {
  double worth[PS_MOST_STATES] = {0};
  for (int period = 0; period < count; period++) {
    int leader = best_state(worth, states);
    double lead = worth[leader];
    for (int state = 0; state < states; state++) {
      PsState *own = &periods[period][state];
      bool enters = lead - own->cost > worth[state];
      own->from = enters ? leader : state;
      worth[state] = (enters ? lead - own->cost : worth[state]) + own->gain;
    }
  }
  for (int period = count - 1, state = best_state(worth, states); period >= 0;
       state = periods[period--][state].from)
    path[period] = state;
}

static double x_log_x(double x) { return x > 0 ? x * log(x) : 0; }

/* The log-likelihood of two counts under their own proportion. */
static double proportion_fit(double a, double b) {
  return x_log_x(a) + x_log_x(b) - x_log_x(a + b);
}

/* The state that should fill the stays on both sides of a switch, or -1 if the switch holds. */
static int judge_switch(PsStates *periods, const int32_t *path, int first, int cut, int end) {
  const double share = 2.0 / 3; /* of the cost, since few vertices are so evenly tied */
  int states[2] = {path[first], path[cut]};
  double ties[2][2] = {0}, gains[2] = {0};
  for (int period = first; period < end; period++)
    for (int k = 0; k < 2; k++) {
      ties[period >= cut][k] += periods[period][states[k]].ties;
      gains[k] += periods[period][states[k]].gain;
    }
  double evidence = proportion_fit(ties[0][0], ties[0][1]) +
                    proportion_fit(ties[1][0], ties[1][1]) -
                    proportion_fit(ties[0][0] + ties[1][0], ties[0][1] + ties[1][1]);
  return isinf(gains[0]) || isinf(gains[1]) || evidence >= share * periods[cut][states[1]].cost
             ? -1
             : states[gains[1] > gains[0]];
}

void ps_best_path(PsStates *periods, int count, int states, int32_t *path) {
  find_path(periods, count, states, path);
  for (int cut = 1; cut < count; cut++) {
    if (path[cut] == path[cut - 1]) continue;
    int first = cut - 1, end = cut + 1;
    while (first > 0 && path[first - 1] == path[first]) first--;
    while (end < count && path[end] == path[cut]) end++;
    int state = judge_switch(periods, path, first, cut, end);
    if (state < 0) continue;
    for (int period = first; period < end; period++) path[period] = state;
    if (first > 0) cut = first - 1; /* the switch before has a new stay after it */
  }
}
