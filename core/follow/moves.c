#include "follow/moves.h"

#include "base/tasks.h"
#include "follow/row-search.h"

#include <stdlib.h>

/* A score below this is rounding error. */
static const double FAINTEST = 0.05;

typedef struct {
  const PsTimelines *lines;
  PsBearings directions;
  PsWander wander;
  PsCandidates *parts;
  PsRowTests *tests; /* of each row */
  /* The candidates of all the parts, by row; and for each row, its first. */
  PsCandidate *candidates;
  int64_t *firsts;
} Job;

static PsStatus search_part(const PsContext *serial, const void *data, int part, double *out) {
  const Job *job = data;
  const PsTimelines *lines = job->lines;
  PsRowSearch search;
  PsStatus status = ps_row_search_init(&search, lines, &job->directions, &job->wander);
  for (int64_t row = ps_part_start(lines, lines->rows, part);
       status == PS_OK && row < ps_part_start(lines, lines->rows, part + 1); row++) {
    status = ps_search_row(&search, ps_timeline(lines, row), &job->parts[part], &job->tests[row]);
    if (status == PS_OK) status = ps_progress(serial, NULL, -1);
  }
  ps_row_search_clear(&search);
  return status;
}

/* Copies the parts' candidates into one list. */
static PsStatus gather(Job *job, int parts) {
  int64_t count = 0, rows = job->lines->rows;
  for (int part = 0; part < parts; part++) count += job->parts[part].count;
  job->candidates = ps_alloc(count, sizeof(PsCandidate));
  job->firsts = ps_alloc_zero(rows + 1, sizeof(int64_t));
  if (!job->candidates || !job->firsts) return PS_NO_MEMORY;
  count = 0;
  for (const PsCandidates *part = job->parts; part < job->parts + parts; part++)
    for (int64_t k = 0; k < part->count; k++) {
      job->candidates[count++] = part->items[k];
      job->firsts[part->items[k].move.row + 1]++;
    }
  for (int64_t row = 0; row < rows; row++) job->firsts[row + 1] += job->firsts[row];
  return PS_OK;
}

typedef struct {
  const Job *job;
  const PsMove *move;
} Review;

/* Whether a partner clearly moved within the window, and much further than the row in hand. */
static bool moved_further(const void *data, int32_t partner) {
  const double times = 1.5;
  const Review *review = data;
  const Job *job = review->job;
  for (const PsCandidate *each = job->candidates + job->firsts[partner];
       each < job->candidates + job->firsts[partner + 1]; each++)
    if (each->move.period > review->move->first && each->move.period <= review->move->last &&
        each->move.distance > times * review->move->distance &&
        each->tail * job->tests[partner].count < 1e-3)
      return true;
  return false;
}

/* A vertex that stays loses the partners that move away, and so seems to move a little itself.
 * Each notable candidate is judged again without those, and keeps the lower score. */
static PsStatus review_part(const PsContext *serial, const void *data, int part, double *out) {
  const Job *job = data;
  Review review = {job};
  PsRowSearch search;
  PsStatus status = ps_row_search_init(&search, job->lines, &job->directions, &job->wander);
  search.contraster.ignores = moved_further;
  search.contraster.data = &review;
  for (int64_t k = 0; status == PS_OK && k < job->parts[part].count; k++) {
    PsCandidate *own = &job->parts[part].items[k];
    if (!ps_is_notable(&job->wander, own, job->tests[own->move.row].count)) continue;
    review.move = &own->move;
    PsCandidate again = ps_judge_lead(&search, ps_timeline(job->lines, own->move.row), own->lead);
    again.move.period = own->move.period;
    if (again.move.score < own->move.score) *own = again;
  }
  ps_row_search_clear(&search);
  return status;
}

static int by_score(const void *a, const void *b) {
  const PsMove *first = a, *second = b;
  return first->score != second->score ? (first->score < second->score ? 1 : -1)
         : first->row != second->row   ? (first->row < second->row ? -1 : 1)
                                       : first->period - second->period;
}

/* Whether a candidate is worth a place beside the others of its vertex. `firsts` and `candidates`
 * must be those after the review. Of two moves of a directed graph's vertex, by its arcs out and
 * in, the fainter goes if its window holds the other's date. */
static bool is_listed(const Job *job, const PsCandidate *own) {
  PsShape shape = job->lines->periods.shape;
  bool notable = ps_is_notable(&job->wander, own, job->tests[own->move.row].count);
  for (int64_t row = ps_row_vertex(shape, own->move.row); row < job->lines->rows;
       row += shape.vertices)
    for (const PsCandidate *other = job->candidates + job->firsts[row];
         (!notable || row != own->move.row) && other < job->candidates + job->firsts[row + 1];
         other++)
      if (by_score(&other->move, &own->move) < 0 &&
          (!notable ||
           (other->move.period > own->move.first && other->move.period <= own->move.last)))
        return false;
  return true;
}

static PsStatus list_moves(Job *job, int parts, PsMoves *found) {
  int64_t count = 0;
  for (const PsCandidates *part = job->parts; part < job->parts + parts; part++)
    for (int64_t k = 0; k < part->count; k++) job->candidates[count++] = part->items[k];
  double tests = 0;
  PS_TRY(ps_count_tests(job->tests, job->lines->rows, &tests));
  if (!(found->moves = ps_alloc(count, sizeof(PsMove)))) return PS_NO_MEMORY;
  for (PsCandidate *each = job->candidates; each < job->candidates + count; each++) {
    each->move.adjusted = fmin(1, each->tail * tests);
    if (each->move.score > FAINTEST && is_listed(job, each))
      found->moves[found->count++] = each->move;
  }
  qsort(found->moves, (size_t)found->count, sizeof(PsMove), by_score);
  found->dependent = job->wander.dependent;
  found->dispersion = job->wander.dispersion;
  return PS_OK;
}

static PsStatus find(const PsContext *context, const PsBasis *basis, Job *job, int parts,
                     PsMoves *found) {
  PS_TRY(ps_bearings_init(basis, job->lines->rows, &job->directions));
  PS_TRY(ps_measure_wander(context, job->lines, &job->directions, &job->wander));
  PS_TRY(ps_tasks_run(context, "dating the moves", search_part, job, parts, 0, NULL));
  PS_TRY(gather(job, parts));
  PS_TRY(ps_tasks_run(context, NULL, review_part, job, parts, 0, NULL));
  return list_moves(job, parts, found);
}

PsStatus ps_find_moves(const PsContext *context, const PsTimelines *lines, const PsBasis *basis,
                       PsMoves *found) {
  int parts = ps_timelines_parts(lines);
  Job job = {lines, .parts = ps_alloc_zero(parts, sizeof(PsCandidates)),
             ps_alloc(lines->rows, sizeof(PsRowTests))};
  *found = (PsMoves){0};
  PsStatus status =
      job.parts && job.tests ? find(context, basis, &job, parts, found) : PS_NO_MEMORY;
  for (int part = 0; job.parts && part < parts; part++) free(job.parts[part].items);
  free(job.parts);
  free(job.tests);
  free(job.candidates);
  free(job.firsts);
  free(job.directions.x);
  return status;
}
