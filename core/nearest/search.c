#include "nearest/search.h"

#include "base/tasks.h"

typedef struct {
  PsSearch search;
  PsEffort effort;
  int batch; /* sources in a task */
} Job;

/* A source's nearest vertices so far, by their exact cosines. */
typedef struct {
  const PsDirections *directions;
  int32_t source;
  PsLink *links;
  int top, listed;
  int32_t bar; /* no point with a lower score can enter */
} Ranking;

static PsLink *links_of(const PsSearch *search, int64_t k) {
  return search->links + (search->slots ? search->slots[k] : k) * search->top;
}

static Ranking begin_ranking(const PsSearch *search, int64_t k) {
  PsLink *links = links_of(search, k);
  ps_links_empty(links, search->top);
  return (Ranking){search->directions, search->sources[k], links, search->top, 0, INT32_MIN};
}

/* Offers the first `most` vertices of a leader's group. */
static void offer_group(Ranking *ranking, int32_t leader, int32_t most) {
  const PsDirections *directions = ranking->directions;
  PsLink *links = ranking->links;
  for (int32_t vertex = leader; vertex >= 0 && most-- > 0; vertex = directions->next[vertex]) {
    if (vertex == ranking->source) continue;
    PsLink link = {vertex, ps_directions_cosine(directions, ranking->source, vertex)};
    ranking->listed += ranking->listed < ranking->top;
    int at = ranking->listed - 1;
    if (ps_links_by_score(&link, links + at) > 0) continue;
    for (; at > 0 && ps_links_by_score(&link, links + at - 1) < 0; at--) links[at] = links[at - 1];
    links[at] = link;
    if (ranking->listed == ranking->top)
      ranking->bar =
          ps_directions_least_score(directions, ranking->source, links[ranking->top - 1].score);
  }
}

/* Lists source k's nearest among the groups on its shortlist. Returns whether the shortlist was
 * long enough: no point with a lower score than its last could be among them. */
static bool rank_shortlist(const Job *job, int64_t k, const PsNear *places, int room) {
  Ranking ranking = begin_ranking(&job->search, k);
  for (int j = 0; j < room; j++) {
    if (places[j] == PS_NOTHING_NEAR || ps_near_score(places[j]) < ranking.bar) return true;
    offer_group(&ranking, ps_near_point(places[j]),
                job->effort.probes == PS_ALL_CELLS ? INT32_MAX : ranking.top + 1);
  }
  return false;
}

/* For a source that has so many points at about the same distance that rounding may have left one
 * of its nearest off the shortlist. Its list so far gives the bar. */
static void rank_all(const PsSearch *search, int64_t k) {
  const PsDirections *directions = search->directions;
  int32_t source = search->sources[k];
  double last = links_of(search, k)[search->top - 1].score;
  int32_t bar = ps_directions_least_score(directions, source, last);
  Ranking ranking = begin_ranking(search, k);
  for (int32_t j = 0; j < directions->leaders.count; j++) {
    int32_t leader = directions->leaders.points[j];
    if (ps_point_score(&directions->points, ps_point(&directions->points, source), leader) >= bar)
      offer_group(&ranking, leader, INT32_MAX);
  }
}

/* Lists the leaders of some sources. Sources in a row that have the same leader share its entry. */
static int list_leaders(const PsSearch *search, int64_t first, int64_t end, int32_t *leaders) {
  int count = 0;
  for (int64_t k = first; k < end; k++) {
    int32_t leader = search->directions->leader_of[search->sources[k]];
    if (count == 0 || leaders[count - 1] != leader) leaders[count++] = leader;
  }
  return count;
}

/* Starts to load what the ranking of source k will read and write. */
static void prefetch_ranking(const PsSearch *search, int64_t k, const PsNear *places) {
  enum { LINKS_A_LINE = 4 };
  for (int j = 0; j <= search->top && places[j] != PS_NOTHING_NEAR; j++)
    ps_directions_prefetch(search->directions, ps_near_point(places[j]));
  for (int j = 0; j < search->top; j += LINKS_A_LINE)
    __builtin_prefetch(links_of(search, k) + j, 1);
}

static PsStatus search_task(const PsContext *context, const void *data, int index, double *unused) {
  const Job *job = data;
  const PsSearch *search = &job->search;
  PsEffort effort = job->effort;
  bool exact = effort.probes == PS_ALL_CELLS;
  int64_t first = (int64_t)index * job->batch, end = ps_min(first + job->batch, search->count);
  int32_t *leaders = ps_alloc(job->batch, sizeof(int32_t));
  if (!leaders) return PS_NO_MEMORY;
  PsQueries queries = {&search->directions->points, leaders,
                       list_leaders(search, first, end, leaders)};
  /* There is room for the source itself, and for some that rounding may have misplaced. */
  int room = search->top + (exact ? 10 + search->top / 8 : 2);
  PsNear *found = ps_cells_search(effort.cells, queries, effort.probes, room);
  PsStatus status = found
                        ? ps_two_steps_offer(effort.steps, search->directions, queries, found, room)
                        : PS_NO_MEMORY;
  for (int64_t k = first, query = 0; status == PS_OK && k < end; k++) {
    query += search->directions->leader_of[search->sources[k]] != leaders[query];
    const PsNear *places = found + query * ps_places_for(room);
    if (query + 1 < queries.count) prefetch_ranking(search, k + 1, places + ps_places_for(room));
    if (rank_shortlist(job, k, places, room) || !exact) continue;
    rank_all(search, k);
    status = ps_progress(context, NULL, -1);
  }
  free(leaders);
  free(found);
  return status;
}

/* The sources of a task share what is read from memory, so there are as many as leaves each thread
 * some tasks, and none that is too long to be cancelled. */
static int choose_batch(const PsContext *context, PsSearch search, PsEffort effort) {
  enum { LINKS = 16 * PS_QUERIES, EXACT_PAIRS = 200000000 };
  int64_t batch = ps_min(ps_min(PS_QUERIES, LINKS / search.top),
                         ps_ceil_div(search.count, 2L * context->threads));
  if (effort.probes == PS_ALL_CELLS)
    batch = ps_min(batch, ps_min(PS_QUERIES / 8, EXACT_PAIRS / effort.cells->members.count));
  return (int)ps_max(1, batch);
}

PsStatus ps_search(const PsContext *context, const char *phase, PsSearch search, PsEffort effort) {
  Job job = {search, effort, choose_batch(context, search, effort)};
  return ps_tasks_run(context, phase, search_task, &job, (int)ps_ceil_div(search.count, job.batch),
                      0, NULL);
}
