// The two sides that are being held against each other: two graphs, two groups, or two stretches
// of a series. With them goes what the test found about that pair.
import { type Column, type Dataset, type Graph, ownColumn } from "../data/dataset";
import type { Findings } from "../data/summary";
import { highest } from "./relations";
import type { Side } from "./ties";

export interface Ranked {
  vertex: number;
  score: number;
  adjusted: number;
}

export interface Contrast {
  sides: [Side, Side];
  /** Absent for two periods that no test compared. */
  findings?: Findings;
}

/** The pair of groups that is shown first: the one that differs most. */
export function firstPair({ summary: { pairs = [] } }: Dataset): number {
  const sizes = pairs.map((pair) => pair.effect_size ?? 0);
  return Math.max(0, sizes.indexOf(Math.max(...sizes)));
}

/** `period` is the one shown, or -1 for all, which shows the strongest change. */
function ofSeries(data: Dataset, graphs: Graph[], period: number): Contrast | undefined {
  const { titles, summary, periods } = data;
  const { changes = [] } = summary;
  const stretch = (first: number, last: number): Side => ({
    title: first === last ? titles[first] : `${titles[first]} – ${titles[last]}`,
    graphs: graphs.slice(first, last + 1).filter((graph) => graph.ends.length > 0),
  });
  const change = changes[period < 0 ? 0 : periods.change[period] - 1];
  if (!change) {
    // As in the test, periods without edges do not count.
    const previous = titles.findLastIndex((_, k) => k < period && periods.edges[k] > 0);
    if (previous < 0 || periods.edges[period] === 0) return undefined;
    return { sides: [stretch(previous, previous), stretch(period, period)] };
  }
  const begin = Array.from(periods.change).indexOf(change.change);
  const first = titles.lastIndexOf(change.stretch[0], begin);
  const last = titles.indexOf(change.stretch[1], begin);
  return { sides: [stretch(first, begin - 1), stretch(begin, last)], findings: change };
}

export function contrastOf(data: Dataset, graphs: Graph[], period: number, pair: number) {
  const { summary, titles } = data;
  const between = (side: (k: number) => Side, findings: Findings): Contrast => ({
    sides: [side(0), side(1)],
    findings,
  });
  if (data.subject === "series") return ofSeries(data, graphs, period);
  if (data.subject === "pair")
    return between((k) => ({ title: titles[k], graphs: graphs.slice(k, k + 1) }), summary);
  const chosen = summary.pairs?.[pair];
  const members = (title: string) => graphs.filter((_, k) => summary.graphs?.[k].group === title);
  return (
    chosen &&
    between((k) => ({ title: chosen.groups[k], graphs: members(chosen.groups[k]) }), chosen)
  );
}

/** The vertices whose change is significant, the most changed first. If there are none, the few
 * that come closest. */
export function rankingOf(data: Dataset, findings?: Findings): Ranked[] {
  const suffix = data.subject === "series" ? `_${findings?.change}` : "";
  const [scores, adjusted] = ["score", "p_adjusted"].map((name) => ownColumn(data, name + suffix));
  const significant: number[] = [];
  for (let k = 0; k < adjusted.length; k++)
    if (adjusted[k] <= (data.summary.alpha ?? 0)) significant.push(k);
  const vertices =
    significant.length > 0
      ? significant.sort((a, b) => scores[b] - scores[a])
      : highest(scores.length, 5, (k) => scores[k] || NaN).map((each) => each.vertex);
  return vertices.map((vertex) => ({ vertex, score: scores[vertex], adjusted: adjusted[vertex] }));
}

/** The column whose groups the test counted ties between, or else the communities. */
export function tiesColumn(data: Dataset): Column | undefined {
  const { ties_by: title, communities } = data.summary;
  const labels = [`${title}_input`, title].flatMap((name) =>
    data.columns.filter((column) => column.fromInput && column.name === name),
  );
  return (title && !communities && labels[0]) || data.community;
}
