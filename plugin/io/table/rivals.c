#include "rivals.h"

#include "titles.h"

gboolean rivals_rule_out(const Survey *survey, Pair usual, Pair rival) {
  enum { MANY = 100 }; /* whole weights seldom take so many values, all of them ids too */
  ColumnPair columns = pair_columns(survey, rival.first, rival.second);
  return survey_column(survey, usual.first)->timestamps ||
         (pair_avoids_loops(survey, rival) && !pair_avoids_loops(survey, usual)) ||
         (profile_alike(columns.first, columns.second) &&
          2 * columns.second->distinct >= MAX(columns.first->distinct, 2 * MANY));
}

Pair rivals_next_best(const Survey *survey, const Candidates *candidates, const Pair *known,
                      int count) {
  Pair best = {-1, -1};
  guint most = 0;
  for (int j = 1; j < candidates->count; j++)
    for (int i = 0; i < j; i++) {
      ColumnPair tried = pair_columns(survey, candidates->columns[i], candidates->columns[j]);
      gboolean fresh = TRUE;
      for (int k = 0; k < count; k++)
        fresh = fresh && memcmp(&known[k], &tried.pair, sizeof(Pair)) != 0;
      if (!fresh || !pair_could_be_ends(survey, tried) || pair_overlap(tried) < CLEAR_OVERLAP ||
          profile_shared(tried.first, tried.second) <= most)
        continue;
      best = tried.pair;
      most = profile_shared(tried.first, tried.second);
    }
  return best;
}

gboolean rivals_are_lists(const Layout *layout, const Survey *survey, int column) {
  enum { LEAST_ROWS = 4 }; /* the sources of fewer edges are often unique */
  const Profile *own = survey_column(survey, column);
  int others = 0;
  if (survey->rows < LEAST_ROWS || !profile_is_unique(own)) return FALSE;
  for (int k = column + 1; k < MIN(survey->sample->widest, MOST_CANDIDATES); k++) {
    const Profile *other = survey_column(survey, k);
    others += !layout_has_column(layout, k) && profile_alike(own, other) &&
              profile_overlap(own, other) >= CLEAR_OVERLAP;
  }
  if (!own->numeric || others < 2) return others >= 2;
  /* With numbers, a tree with whole weights looks the same as lists. So lists must come in the
   * order of their vertices. A long table without a header must not look like a path, whose second
   * column has no repeats. In a short table no row may have a vertex twice. */
  if (survey->rows >= ENOUGH_ROWS)
    return own->ascending &&
           (others > 2 || layout->header || !profile_is_unique(survey_column(survey, column + 1)));
  for (int j = column + 1; j <= column + others; j++)
    for (int i = column; i < j; i++)
      if (survey_coincidences(survey, i, j).observed > 0) return FALSE;
  return own->ascending && others > 2;
}

/* Whether the rows are `layer u v`, where the first column has few values. The top of a sorted list
 * of weighted edges has few sources too. But there each source comes in one run, no pair comes
 * twice, and more sources follow further down. */
static gboolean has_layers(const Survey *survey, const Profile *layers, ColumnPair usual,
                           ColumnPair next) {
  enum {
    HANDFUL = 4,       /* so few values are compared with the vertices at either end */
    RUNS_A_LAYER = 10, /* a sorted list has about one run for each source */
    MANY_ROWS = 1000,  /* for each value; few vertices have so many edges, but layers do */
  };
  const Sample *sample = survey->sample;
  guint vertices = MAX(next.first->distinct, next.second->distinct);
  /* A fourth column is itself a sign of layers, so with one they need be only two thirds as many.
   */
  gboolean few = CLEARLY_MORE * layers->distinct <=
                     (layers->distinct <= HANDFUL ? vertices : next.first->distinct) ||
                 (sample->width > 3 && 3 * layers->distinct <= 2 * vertices &&
                  layers->distinct <= next.first->distinct);
  if (!few || !profile_alike(next.first, next.second) ||
      (pair_avoids_loops(survey, usual.pair) && pair_agrees_by_chance(survey, next.pair)))
    return FALSE;
  /* A tenth or more of the rows repeat the first two fields of another. */
  if (10 * (survey->rows - survey_pairs(survey, usual.pair.first, usual.pair.second)) >=
      survey->rows)
    return TRUE;
  if (sample->complete) return layers->distinct > 1 || sample->width > 3;
  return layers->runs > RUNS_A_LAYER * layers->distinct ||
         survey->rows / layers->distinct >= MANY_ROWS;
}

/* The rival pair that shares the most names. A pair with titles such as "Gene A" and "Gene B" wins
 * outright. Otherwise a later pair must share over 1.5 times as many as an earlier one. If no two
 * columns are alike, `first` is NULL. */
static ColumnPair best_rival(const Layout *layout, const Survey *survey,
                             const Candidates *candidates) {
  ColumnPair best = {0};
  guint most = 0;
  for (int j = 2; j < candidates->count; j++)
    for (int i = 0; i < j; i++) {
      ColumnPair tried = pair_columns(survey, candidates->columns[i], candidates->columns[j]);
      if (!pair_could_be_ends(survey, tried)) continue;
      if (pair_has_twin_titles(layout, tried.pair)) return tried;
      guint shared = profile_shared(tried.first, tried.second);
      if (best.first && 2 * shared <= 3 * most) continue;
      best = tried;
      most = shared;
    }
  return best;
}

typedef enum { UNEXPLAINED, TIME_OR_ID, RELATION } Explanation;

/* What a column would be, if `rival` were the ends. */
static Explanation explain(const Profile *column, ColumnPair rival) {
  enum { LEAST_UNIQUE = 4 }; /* fewer values are often unique by chance */
  if (column->timestamps || column->fractional ||
      (profile_is_unique(column) && column->filled >= LEAST_UNIQUE))
    return TIME_OR_ID;
  if (column->ascending && column->distinct >= ENOUGH_ROWS) return TIME_OR_ID;
  guint vertices = MAX(rival.first->distinct, rival.second->distinct);
  if (column->distinct == 1 || (column->numeric ? CLEARLY_MORE : 2) * column->distinct <= vertices)
    return RELATION;
  return column->ascending ? TIME_OR_ID : UNEXPLAINED;
}

/* Decides where the usual pair shares next to no names, but one of its columns shares many with a
 * third. */
static Finding judge_contradiction(const Layout *layout, const Survey *survey, ColumnPair usual,
                                   ColumnPair rival) {
  enum { FAR_MORE = 10 };
  const double most = 0.5;
  /* Small ids overlap with counts and ratings, so numbers need more evidence. */
  gboolean shares = rival.first->numeric ? pair_overlap(rival) >= most &&
                                               !pair_agrees_by_chance(survey, rival.pair) &&
                                               (!usual.first->numeric || !usual.second->numeric ||
                                                pair_avoids_loops(survey, rival.pair))
                                         : pair_overlap(rival) >= CLEAR_OVERLAP;
  if (!shares || FAR_MORE * pair_overlap(usual) > pair_overlap(rival))
    return (Finding){SETTLED, usual.pair};
  return (Finding){pair_has_twin_titles(layout, rival.pair) ? SETTLED : MAYBE_EITHER, rival.pair};
}

/* Decides whether the second column stands between the ends. It is a relation, as in `a knows b`,
 * if it holds words with few distinct values. */
static Finding judge_relation(const Layout *layout, const Survey *survey, ColumnPair usual,
                              ColumnPair rival) {
  if (pair_overlap(usual) > 0 || usual.second->numeric || explain(usual.second, rival) != RELATION)
    return judge_contradiction(layout, survey, usual, rival);
  /* `person, department, manager` has this form too. */
  gboolean doubtful =
      layout->header && usual.second->distinct > 1 && !pair_has_twin_titles(layout, rival.pair);
  return (Finding){doubtful ? MAYBE_EITHER : SETTLED, rival.pair};
}

/* Decides between the usual pair and its best rival. In general the rival wins only if its columns
 * overlap clearly more, and each column that it displaces is explained as a time, an id or a
 * relation. */
static Finding judge_rival(const Layout *layout, const Survey *survey, ColumnPair usual,
                           ColumnPair rival) {
  const Finding keep_usual = {SETTLED, usual.pair};
  gboolean paired = pair_has_twin_titles(layout, rival.pair),
           intervals =
               usual.first->timestamps && usual.second->timestamps && !rival.second->timestamps;
  Coincidences loops = survey_coincidences(survey, usual.pair.first, usual.pair.second);
  /* The start and the end of a contact share values too, and are often equal. */
  if (rival.pair.first > usual.pair.second && (intervals || 2 * loops.observed > survey->rows))
    return (Finding){intervals && (paired || usual.first->ascending) ? SETTLED : MAYBE_EITHER,
                     rival.pair};
  if (rival.pair.first == usual.pair.first) return judge_relation(layout, survey, usual, rival);

  gboolean first_unlike_end = usual.first->timestamps || usual.first->fractional ||
                              (usual.first->numeric && !rival.first->numeric);
  if (pair_overlap(rival) < CLEARLY_MORE * pair_overlap(usual) ||
      (pair_overlap(rival) < CLEAR_OVERLAP && !paired && !first_unlike_end && rival.first->numeric))
    return keep_usual;
  Explanation first = explain(usual.first, rival);
  gboolean displaces_both = rival.pair.first > usual.pair.second;
  if (first == UNEXPLAINED && !displaces_both)
    return judge_contradiction(layout, survey, usual, rival);
  if (first == UNEXPLAINED || (displaces_both && explain(usual.second, rival) == UNEXPLAINED))
    return keep_usual;
  if (rival.first->numeric && !paired && !first_unlike_end) {
    /* Beside names that are words, numbers that overlap are more likely two measurements. */
    if (displaces_both && (!usual.first->numeric || !usual.second->numeric)) return keep_usual;
    if (pair_agrees_by_chance(survey, rival.pair) &&
        (pair_overlap(usual) > 0 || !profile_is_unique(usual.first)))
      return keep_usual;
    if (survey->rows < ENOUGH_ROWS && !profile_is_unique(usual.first) && survey->sample->width == 3)
      return keep_usual;
    if (profile_shared(rival.first, rival.second) < ENOUGH_NUMBERS || displaces_both)
      return (Finding){MAYBE_EITHER, rival.pair};
  }
  if (first == RELATION && !displaces_both && !usual.first->timestamps &&
      (!paired || usual.first->distinct < ENOUGH_ROWS))
    return (Finding){MAYBE_LAYERS, rival.pair};
  return (Finding){SETTLED, rival.pair};
}

/* Decides where the usual pair shares few names and no rival has won. The graph may then be
 * two-mode, so the usual pair is doubted only if its second column is one constant word, or its
 * first looks like times or row ids. `next` is the second and third candidates. */
static Finding judge_without_rival(const Layout *layout, const Survey *survey, ColumnPair usual,
                                   ColumnPair next, const ReadOptions *options) {
  if (usual.second->distinct == 1 && !usual.second->numeric && !next.second->numeric &&
      survey->rows > 1 && next.second->distinct > 1)
    return (Finding){usual.first->distinct > 1 ? SETTLED : MAYBE_EITHER,
                     {usual.pair.first, next.pair.second}};
  gboolean times = usual.first->timestamps && usual.first->ascending && !usual.second->timestamps,
           named = is_title_of_names(layout_title(layout, next.pair.first)) &&
                   is_title_of_names(layout_title(layout, next.pair.second)),
           ids = profile_is_unique(usual.first) && !profile_is_unique(next.first) &&
                 !profile_is_unique(next.second) && !next.second->fractional &&
                 (layout->header
                      ? named
                      : sample_numbers_rows(survey->sample, survey->first_row, FALSE) &&
                            (options->bipartite || profile_alike(next.first, next.second)));
  if ((times || ids) && survey->rows >= ENOUGH_ROWS) return (Finding){MAYBE_EITHER, next.pair};
  return (Finding){SETTLED, usual.pair};
}

/* Whether three words between blanks may be two names, as in `New York Boston`. The alternative is
 * an edge and its kind, as in `a b friend`. */
static gboolean may_be_split_names(const Layout *layout, const Survey *survey, ColumnPair usual,
                                   const Profile *third) {
  if (layout->header || survey->sample->dialect.separator != ' ' || survey->sample->width < 3 ||
      usual.first->numeric || third->numeric ||
      sample_field(survey->sample, survey->first_row, 2)[0] == '{')
    return FALSE;
  return pair_overlap(usual) < CLEAR_OVERLAP || explain(third, usual) != RELATION ||
         profile_shared(third, usual.first) + profile_shared(third, usual.second) > 0;
}

/* The verdict of the columns' content. */
static Finding weigh_content(const Layout *layout, const Survey *survey,
                             const Candidates *candidates, ColumnPair usual, ColumnPair next,
                             const ReadOptions *options) {
  ColumnPair rival = options->bipartite ? (ColumnPair){0} : best_rival(layout, survey, candidates);
  Finding found =
      rival.first ? judge_rival(layout, survey, usual, rival) : (Finding){SETTLED, usual.pair};
  if (found.verdict != SETTLED || found.ends.second != usual.pair.second) return found;
  if (!options->bipartite && has_layers(survey, usual.first, usual, next))
    return (Finding){MAYBE_LAYERS, next.pair};
  /* Small times and small ids share their values, and then only the loops tell them apart. */
  if (rival.first && usual.first->ascending && profile_alike(next.first, next.second) &&
      pair_agrees_by_chance(survey, usual.pair) && pair_avoids_loops(survey, next.pair))
    return (Finding){MAYBE_EITHER, next.pair};
  if (!profile_alike(usual.first, usual.second) || pair_overlap(usual) < CLEAR_OVERLAP)
    found = judge_without_rival(layout, survey, usual, next, options);
  if (found.verdict == SETTLED && found.ends.second == usual.pair.second &&
      may_be_split_names(layout, survey, usual, next.second))
    found.verdict = MAYBE_WORDS;
  return found;
}

/* Of the pairs whose titles pass a test, the one with the most distinct rows. `first` is NULL if
 * there is none. Measurements and spells are passed over. */
static ColumnPair best_titled(const Layout *layout, const Survey *survey,
                              const Candidates *candidates,
                              gboolean (*test)(const char *first, const char *second)) {
  ColumnPair best = {0};
  guint most = 0;
  for (int j = 2; j < candidates->count; j++)
    for (int i = 0; i < j; i++) {
      ColumnPair tried = pair_columns(survey, candidates->columns[i], candidates->columns[j]);
      const char *first = layout_title(layout, tried.pair.first),
                 *second = layout_title(layout, tried.pair.second);
      if (tried.first->fractional || tried.second->fractional || tried.first->timestamps ||
          !test(first, second) ||
          (tried.first->numeric && titles_are_start_and_end(first, second) &&
           survey_is_ordered(survey, tried.pair.first, tried.pair.second)))
        continue;
      guint pairs = survey_pairs(survey, tried.pair.first, tried.pair.second);
      if (pairs > most) best = tried;
      most = MAX(most, pairs);
    }
  return best;
}

static gboolean name_actor_and_thing(const char *first, const char *second) {
  return titles_are_actor_and_thing(first, second) || titles_are_actor_and_thing(second, first);
}

/* The verdict of the titles, where neither they nor the content support the usual pair. The ends of
 * a wide table may share no names, as the countries that report to one partner do not. */
static Finding weigh_titles(const Layout *layout, const Survey *survey,
                            const Candidates *candidates, ColumnPair usual, Finding found) {
  enum { ROWS_A_PAIR = 4 }; /* with so many, two columns rather sort the rows into classes */
  WordKind first = title_kind(layout_title(layout, usual.pair.first)),
           second = title_kind(layout_title(layout, usual.pair.second));
  /* In `product, exporter, importer` the thing is what passes between the parties. */
  gboolean named = MIN(first, second) >= WORD_ROLE && !(first == WORD_THING && second == WORD_ROLE);
  if (named || (pair_overlap(usual) >= CLEAR_OVERLAP && !pair_agrees_by_chance(survey, usual.pair)))
    return found;
  ColumnPair rival = best_titled(layout, survey, candidates, titles_are_parties);
  if (rival.first && rival.first->numeric != rival.second->numeric) return found;
  if (rival.first &&
      (explain(usual.first, rival) != UNEXPLAINED || explain(usual.second, rival) != UNEXPLAINED ||
       rival.pair.first <= usual.pair.second))
    return (Finding){SETTLED, rival.pair};
  if (rival.first) return (Finding){MAYBE_EITHER, rival.pair};
  guint pairs = survey_pairs(survey, usual.pair.first, usual.pair.second);
  /* An id and the name that goes with it would be separate edges. */
  if (survey->rows >= ENOUGH_ROWS &&
      9 * pairs <= 10 * MIN(usual.first->distinct, usual.second->distinct) &&
      (rival = best_titled(layout, survey, candidates, name_actor_and_thing)).first)
    return (Finding){MAYBE_EITHER, rival.pair};
  if (MAX(first, second) > WORD_OTHER || ROWS_A_PAIR * pairs > survey->rows) return found;
  rival = best_titled(layout, survey, candidates, titles_are_two_mode);
  return rival.first && rival.pair.first > usual.pair.second ? (Finding){MAYBE_EITHER, rival.pair}
                                                             : found;
}

Finding rivals_weigh(const Layout *layout, const Survey *survey, const Candidates *candidates,
                     const ReadOptions *options) {
  const int *column = candidates->columns;
  ColumnPair usual = pair_columns(survey, column[0], column[1]);
  if (candidates->count == 2) return (Finding){SETTLED, usual.pair};
  ColumnPair next = pair_columns(survey, column[1], column[2]);
  if (titles_are_two_mode(layout_title(layout, column[0]), layout_title(layout, column[1])) ||
      (pair_has_twin_titles(layout, usual.pair) && !rivals_are_lists(layout, survey, column[0])))
    return (Finding){SETTLED, usual.pair};
  if (!options->bipartite && rivals_are_lists(layout, survey, column[0]))
    return (Finding){MAYBE_LISTS, next.pair};
  Finding found = weigh_content(layout, survey, candidates, usual, next, options);
  /* Under such titles the other columns only describe the edges, as they do beside "source". */
  if (found.verdict == MAYBE_LAYERS && !read_all_layers(options) &&
      survey->sample->width > WIDEST_EDGE &&
      titles_are_parties(layout_title(layout, found.ends.first),
                         layout_title(layout, found.ends.second)))
    found.verdict = SETTLED;
  gboolean open = found.verdict == MAYBE_EITHER ||
                  (found.verdict == SETTLED && found.ends.second == usual.pair.second);
  return layout->header && open ? weigh_titles(layout, survey, candidates, usual, found) : found;
}
