#include "series/sudden.h"

#include "series/blatant.h"

#include <stdlib.h>

/* The contrasts of one kind of event. */
typedef struct {
  PsStatistic statistic; /* the logarithm of the squared length, over the usual one */
  PsContrast *contrasts;
  double *logarithms; /* of the squared length over the noise */
  double *squares, *changed;
  double *allowed; /* see PsSteps */
  bool *usable;
  int tested;
} Lengths;

typedef struct {
  const PsPath *path;
  Lengths of[PS_ODD + 1];
  PsEvent *events;  /* the candidates that still stand */
  PsEvent *settled; /* the blatant events that need no further test */
  double *settled_p;
} Search;

static void lengths_clear(Lengths *lengths) {
  free(lengths->statistic.values);
  free(lengths->contrasts);
  free(lengths->logarithms);
  free(lengths->squares);
  free(lengths->changed);
  free(lengths->allowed);
  free(lengths->usable);
}

/* With just one other cycle, two periods have the same contrast but for its sign. It belongs to the
 * one whose own run is the longer. */
static bool is_own(const PsPath *path, PsContrast contrast, double *work) {
  if (contrast.count != 2 * contrast.run || contrast.count == 0) return true;
  double squares[2];
  contrast.count = contrast.run;
  for (int k = 0; k < 2; k++) {
    ps_path_contrast(path, &contrast, work);
    squares[k] = ps_dot(work, work, path->points.width);
    memcpy(contrast.period, contrast.period + contrast.run, (size_t)contrast.run * sizeof(int));
  }
  return squares[0] > squares[1];
}

/* What thinning may add to a squared contrast. The steps of one run may point the same way. */
static double thinning_of(const PsPath *path, const PsContrast *contrast) {
  double sum = 0;
  for (int first = 0; first < contrast->count; first += contrast->run) {
    double length = 0;
    for (int k = first + 1; k < first + contrast->run; k++)
      length += sqrt(path->edges[contrast->period[k]].thinning);
    sum += pow(contrast->weight[first] * length, 2);
  }
  return sum;
}

static PsStatus measure(const PsPath *path, PsEvent event, double *work, Lengths *lengths) {
  const double least_share = 0.02, least_square = 1e-9;
  int count = path->calendar.count;
  *lengths = (Lengths){{&path->calendar, ps_alloc(count, sizeof(double))},
                       ps_alloc(count, sizeof(PsContrast)),
                       ps_alloc(count, sizeof(double)),
                       ps_alloc(count, sizeof(double)),
                       ps_alloc(count, sizeof(double)),
                       ps_alloc(count, sizeof(double)),
                       ps_alloc(count, sizeof(bool))};
  double *values = lengths->logarithms;
  if (!values || !lengths->statistic.values || !lengths->contrasts || !lengths->squares ||
      !lengths->changed || !lengths->allowed || !lengths->usable)
    return PS_NO_MEMORY;
  for (int t = 0; t < count; t++) {
    lengths->contrasts[t] = ps_contrast(&path->calendar, event, t);
    bool own = is_own(path, lengths->contrasts[t], work);
    PsContrastSize size = ps_path_contrast(path, &lengths->contrasts[t], work);
    double square = ps_dot(work, work, path->points.width);
    lengths->squares[t] = fmax(square - size.heaviest, least_share * square);
    lengths->changed[t] = size.changed;
    values[t] = own && size.noise > 0 ? log(lengths->squares[t] / size.noise + least_square) : NAN;
    double left = fmax(lengths->squares[t] - thinning_of(path, &lengths->contrasts[t]), 0);
    lengths->allowed[t] = values[t] - log(left / size.noise + least_square);
  }
  /* At either end an odd period is tested by its one step. */
  if (event == PS_ODD) values[0] = values[count - 1] = NAN;
  for (int t = 0; t < count; t++) lengths->tested += !isnan(values[t]);
  return PS_OK;
}

/* `own_run` overlooks what disturbs a contrast in other cycles, which moves it far less. */
static void mark_usable(Search *search, bool own_run) {
  for (Lengths *lengths = &search->of[PS_SHIFT]; lengths <= &search->of[PS_ODD]; lengths++)
    for (int t = 0; t < search->path->calendar.count; t++) {
      PsContrast contrast = lengths->contrasts[t];
      if (own_run) contrast.count = contrast.run;
      lengths->usable[t] = !isnan(lengths->statistic.values[t]) &&
                           !ps_contrast_is_disturbed(&contrast, search->events);
    }
}

/* Sets the statistics, with levels that the candidates do not disturb. */
static PsStatus subtract_levels(Search *search) {
  for (Lengths *lengths = &search->of[PS_SHIFT]; lengths <= &search->of[PS_ODD]; lengths++)
    memcpy(lengths->statistic.values, lengths->logarithms,
           (size_t)search->path->calendar.count * sizeof(double));
  mark_usable(search, true);
  PS_TRY(ps_subtract_levels(search->of[PS_SHIFT].statistic, search->of[PS_SHIFT].usable));
  return ps_subtract_levels(search->of[PS_ODD].statistic, search->of[PS_ODD].usable);
}

/* The skewness of a squared step, if steps are normal with the covariance S. It is 8^(1/2) tr S^3 /
 * (tr S^2)^(3/2), and is large if they vary in few directions, as with volume. The traces come from
 * the cosines between steps that share no period. */
static PsStatus find_skewness(const PsPath *path, const Lengths *steps, double *skewness) {
  enum { MOST = 64 };
  int64_t width = path->points.width, count = 0,
          stride = ps_max(1, (path->calendar.count - 1) / MOST);
  double *units = ps_alloc(MOST * width, sizeof(double)), cosines[MOST][MOST] = {0};
  if (!units) return PS_NO_MEMORY;
  for (int64_t t = 1; t < path->calendar.count && count < MOST; t += stride) {
    double *unit = units + count * width;
    ps_path_contrast(path, &steps->contrasts[t], unit);
    double length = sqrt(ps_dot(unit, unit, width));
    for (int64_t c = 0; length > 0 && c < width; c++) unit[c] /= length;
    count += length > 0;
  }
  double second = 0, third = 0, pairs = 0, triples = 0;
  for (int64_t s = 0; s < count; s++)
    for (int64_t t = 0; t + 1 < s; t++, pairs++) {
      cosines[s][t] = ps_dot(units + s * width, units + t * width, width);
      second += cosines[s][t] * cosines[s][t];
      for (int64_t u = 0; u + 1 < t; u++, triples++)
        third += cosines[s][t] * cosines[t][u] * cosines[s][u];
    }
  *skewness =
      triples > 0 && second > 0 ? sqrt(8) * fmin(1, third / triples / pow(second / pairs, 1.5)) : 0;
  free(units);
  return PS_OK;
}

static double excess_of(const Lengths *lengths, int t) {
  return lengths->squares[t] * -expm1(-lengths->statistic.values[t]);
}

/* Whether the period after t lies nearer to the period before t than either does to t itself. */
static bool comes_back(const Search *search, int t) {
  if (t == 0 || t == search->path->calendar.count - 1) return true;
  double in = excess_of(&search->of[PS_SHIFT], t), out = excess_of(&search->of[PS_SHIFT], t + 1),
         across = 2 * (in + out) - 4 * excess_of(&search->of[PS_ODD], t);
  return in > 0 && out > 0 && across < fmin(in, out);
}

/* The contrast that tests an event. */
typedef struct {
  const Lengths *lengths;
  int index;
} Test;

static Test test_of(const Search *search, PsEvent event, int t) {
  bool end = t == 0 || t == search->path->calendar.count - 1;
  return (Test){&search->of[end ? PS_SHIFT : event], t == 0 ? 1 : t};
}

/* How far an event stands out, or NaN if the period cannot have it. */
static double height(const Search *search, PsEvent event, int t) {
  Test test = test_of(search, event, t);
  double value = test.lengths->statistic.values[test.index];
  if (event == PS_ODD) {
    /* Of a step next to an end, the inner period is the odd one if the series comes back. */
    bool inner_is_odd =
        test.lengths != &search->of[PS_ODD] && comes_back(search, t == 0 ? 1 : t - 1);
    return comes_back(search, t) && !inner_is_odd ? value : NAN;
  }
  if (t == 0 || t == search->path->calendar.count - 1 || t == 1) return NAN;
  for (int s = t - 1; s <= t; s++)
    if (comes_back(search, s) && search->of[PS_ODD].statistic.values[s] > value / 2) return NAN;
  return value;
}

/* Takes the events that stand out most, of which none moves the contrast of a later one. */
static void nominate(Search *search, int most) {
  memcpy(search->events, search->settled, (size_t)search->path->calendar.count * sizeof(PsEvent));
  for (int taken = 0; taken < most; taken++) {
    double highest = 0;
    int best = -1;
    PsEvent kind = PS_USUAL;
    for (PsEvent event = PS_SHIFT; event <= PS_ODD; event++)
      for (int t = 0; t < search->path->calendar.count; t++) {
        Test test = test_of(search, event, t);
        if (!(test.lengths->statistic.values[test.index] > highest) ||
            !(height(search, event, t) > highest) ||
            ps_contrast_is_disturbed(&test.lengths->contrasts[test.index], search->events) ||
            (event == PS_SHIFT &&
             (search->events[t - 1] == PS_SHIFT || search->events[t + 1] == PS_SHIFT)))
          continue;
        highest = height(search, kind = event, best = t);
      }
    if (best < 0) return;
    search->events[best] = kind;
  }
}

static PsSteps steps_of(const Lengths *lengths) {
  return (PsSteps){lengths->statistic, lengths->changed, lengths->allowed, lengths->tested};
}

static double p_value_of(const Search *search, int t, bool thinned) {
  Test test = test_of(search, search->events[t], t);
  PsSteps steps = steps_of(test.lengths);
  steps.tested = search->of[search->events[t]].tested;
  return ps_length_p(steps, test.lengths->usable, test.index, thinned);
}

/* Judges each candidate against the periods that no candidate disturbs, and drops those that fail.
 * That is repeated until none fails, so several events cannot hide one another (Rosner 1983).
 * One that thinning explains is no usual period either, and stays. Returns how many reach their
 * level. */
static int eliminate(Search *search, const double *levels, PsSudden *sudden) {
  int count = search->path->calendar.count, left = 0;
  for (bool dropped = true; dropped;) {
    mark_usable(search, false);
    dropped = false;
    left = 0;
    for (int t = 0; t < count; t++) {
      if (search->events[t] == PS_USUAL) continue;
      PsEvent event = search->events[t];
      bool settled = search->settled[t] != PS_USUAL;
      double p = settled ? search->settled_p[t] : p_value_of(search, t, true);
      (event == PS_ODD ? sudden->odd_p : sudden->shift_p)[t] = p;
      left += p <= levels[event];
      if (settled || p_value_of(search, t, false) <= levels[event]) continue;
      search->events[t] = PS_USUAL;
      dropped = true;
    }
  }
  return left;
}

static PsStatus judge(Search *search, const double *levels, PsSudden *sudden) {
  enum { PERIODS_AN_EVENT = 12, FEWEST_UNEVEN = 5 };
  const Lengths *steps = &search->of[PS_SHIFT];
  /* With a rhythm, an event also disturbs the contrasts of other cycles. */
  int count = search->path->calendar.count,
      most = 1 + count / (PERIODS_AN_EVENT * (search->path->calendar.cycle > 1 ? 3 : 1));
  memcpy(search->events, search->settled, (size_t)count * sizeof(PsEvent));
  /* The first candidates only clear the levels for the second. */
  for (int pass = 0; pass < 2; pass++) {
    PS_TRY(subtract_levels(search));
    nominate(search, most);
  }
  for (int t = 0; t < count; t++) {
    sudden->shift_p[t] = sudden->odd_p[t] = 1;
    sudden->excess[t] =
        fmax(0, excess_of(steps, t) + steps->squares[t] * expm1(-steps->allowed[t]));
  }
  sudden->uneven = eliminate(search, levels, sudden) >= ps_max(most, FEWEST_UNEVEN);
  return PS_OK;
}

/* If a blatant event was missed, the rest are judged again without the blatant ones. */
static PsStatus add_blatant(Search *search, const double *levels, PsSudden *sudden) {
  PsSteps steps = steps_of(&search->of[PS_SHIFT]);
  steps.statistic.values = search->of[PS_SHIFT].logarithms;
  PS_TRY(ps_blatant_find(search->path, steps, levels, search->settled, search->settled_p));
  for (int t = 0; t < search->path->calendar.count; t++)
    if (search->settled[t] != PS_USUAL && search->events[t] == PS_USUAL)
      return judge(search, levels, sudden);
  return PS_OK;
}

PsStatus ps_sudden_find(const PsPath *path, double shift_level, double odd_level,
                        PsSudden *sudden) {
  const double levels[] = {[PS_SHIFT] = shift_level, [PS_ODD] = odd_level};
  int count = path->calendar.count;
  Search search = {path, .events = ps_alloc(count, sizeof(PsEvent)),
                   .settled = ps_alloc_zero(count, sizeof(PsEvent)),
                   .settled_p = ps_alloc(count, sizeof(double))};
  Lengths *steps = &search.of[PS_SHIFT], *detours = &search.of[PS_ODD];
  double *work = ps_alloc(path->points.width, sizeof(double));
  PsStatus status = work && search.events && search.settled && search.settled_p
                        ? measure(path, PS_SHIFT, work, steps)
                        : PS_NO_MEMORY;
  if (status == PS_OK) status = measure(path, PS_ODD, work, detours);
  if (status == PS_OK) status = find_skewness(path, steps, &steps->statistic.skewness);
  detours->statistic.skewness = steps->statistic.skewness;
  /* Neighbouring detours share two periods, so they tell less of their spread than steps do. */
  detours->statistic.most_freedom = fmin(count, PS_SPREAD_PERIODS) / 2;
  if (status == PS_OK) status = judge(&search, levels, sudden);
  if (status == PS_OK) status = add_blatant(&search, levels, sudden);
  lengths_clear(steps);
  lengths_clear(detours);
  free(search.events);
  free(search.settled);
  free(search.settled_p);
  free(work);
  return status;
}
