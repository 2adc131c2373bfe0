// The two sides that are being held against each other: two graphs, two groups, or two stretches
// of a series. With them goes what the test found about that pair.
import { type Column, type Dataset, type Graph, isRanked, ownColumn } from "../data/dataset";
import { show } from "../data/format";
import { periodNames } from "../data/periods";
import type { Findings, OddPeriod } from "../data/summary";
import { finderOf } from "../data/tables";
import { type EdgeEffect, edgeEffectsOf } from "./edge-effects";
import type { Move } from "./following";
import { highest } from "./relations";
import type { Side } from "./ties";

export interface Ranked {
  vertex: number;
  score: number;
  adjusted: number;
}

/** A row of the table "ties". */
export interface TestedTie {
  groups: [string, string];
  change: string;
  ties: [number, number];
  p_adjusted: number;
}

export interface Contrast {
  sides: [Side, Side];
  /** Absent for two periods that no test compared. The rest is then empty. */
  findings?: Findings;
  ties: TestedTie[];
  /** Of each vertex. */
  scores: ArrayLike<number>;
  adjusted: ArrayLike<number>;
  /** Of groups, if their single edges were tested. */
  edges?: EdgeEffect[];
  /** The second side is an odd period, and the first its neighbours. */
  isOdd?: boolean;
}

export const isSignificant = ({ summary }: Dataset, adjusted: number) =>
  adjusted <= (summary.alpha ?? 0);

/** A warning if there are too few units for any vertex or ties to be significant, or else "". */
export function untestableOf(data: Dataset, { findings }: Contrast): string {
  const least = findings?.least_p_value ?? 0;
  return least > 0 && !isSignificant(data, least)
    ? `They cannot be judged, as p cannot fall below ${show(least)} here.`
    : "";
}

export const isScaled = ({ summary }: Dataset) => summary.scaled || summary.scale !== undefined;

/** What the test did to the edges and the page does not, such as "not scaled or ranked", or "". */
export function rawnessOf(data: Dataset): string {
  const steps = [
    isScaled(data) && "scaled",
    isRanked(data) && "ranked",
    data.summary.adjusted_for?.length && "adjusted",
  ].filter(Boolean);
  return steps.length > 0 ? `not ${steps.join(" or ")}` : "";
}

/** Whether the test saw more than the difference between the means of the two sides. */
export const isModelled = ({
  summary: { trend, adjusted_for: fixed, blocks, subjects },
}: Dataset) => Boolean(trend || fixed?.length || blocks || subjects);

/** Such as ", adjusted for age", or "". */
export const adjustmentOf = ({ summary: { adjusted_for: fixed } }: Dataset) =>
  fixed?.length ? `, adjusted for ${new Intl.ListFormat("en-GB").format(fixed)}` : "";

/** What is said of a vertex that the test singles out: as in "did not", and as a statement. */
export const verbOf = ({ summary }: Dataset) =>
  summary.pairs?.length ? ["differ", "differs"] : ["change", "changed"];

function testedTies(data: Dataset, wanted?: Record<string, string>): TestedTie[] {
  const table = data.tables("ties");
  return table.where(wanted).map((row) => ({
    groups: [table.text("from", row), table.text("to", row)],
    change: table.text("change", row),
    ties: [table.numbers("ties_a")[row], table.numbers("ties_b")[row]],
    p_adjusted: table.numbers("p_adjusted")[row],
  }));
}

const scoresOf = (data: Dataset, suffix = "") => ({
  scores: ownColumn(data, `score${suffix}`),
  adjusted: ownColumn(data, `p_adjusted${suffix}`),
});

function scoresOfPair(data: Dataset, pair: Record<string, string>) {
  const table = data.tables("pair_vertices");
  const [scores, adjusted] = ["score", "p_adjusted"].map(() =>
    new Float64Array(data.count).fill(NaN),
  );
  for (const row of table.where(pair)) {
    const vertex = table.vertex(row);
    scores[vertex] = table.numbers("score")[row];
    adjusted[vertex] = table.numbers("p_adjusted")[row];
  }
  return { scores, adjusted };
}

/** The pair of groups that is shown first: the one that differs most. */
export function firstPair({ summary: { pairs = [] } }: Dataset): number {
  const sizes = pairs.map((pair) => pair.effect_size ?? 0);
  return Math.max(0, sizes.indexOf(Math.max(...sizes)));
}

interface Choice {
  /** The one shown, or -1 for all, which shows the strongest change. */
  period: number;
  pair: number;
  /** The picked vertex's, if it has one in this period. */
  move?: Move;
}

/** The summary has the scores of only the leading vertices. */
function ofOddPeriod(data: Dataset, graphs: Graph[], period: number, odd: OddPeriod): Contrast {
  const { edges } = data.periods;
  const neighbours = [
    data.titles.findLastIndex((_, k) => k < period && edges[k] > 0),
    data.titles.findIndex((_, k) => k > period && edges[k] > 0),
  ].filter((k) => k >= 0);
  const side = (periods: number[]): Side => ({
    title: periods.map((k) => periodNames(data).names[k]).join(" and "),
    graphs: periods.flatMap((k) => graphs.slice(k, k + 1)),
  });
  const [scores, adjusted] = [0, 1].map(() => new Float64Array(data.count).fill(NaN));
  const find = finderOf(data.names, data.onRight);
  for (const each of odd.most_changed) {
    const vertex = find(each.name, each.side === "right");
    [scores[vertex], adjusted[vertex]] = [each.score, each.p_adjusted];
  }
  return {
    sides: [side(neighbours), side([period])],
    findings: odd,
    ties: testedTies(data, { period: odd.period }),
    scores,
    adjusted,
    isOdd: true,
  };
}

function ofSeries(data: Dataset, graphs: Graph[], { period, move }: Choice): Contrast | undefined {
  const { titles, summary, periods } = data;
  const { changes = [] } = summary;
  const stretch = (first: number, last: number): Side => ({
    title: [...new Set([first, last])].map((k) => periodNames(data).names[k]).join(" – "),
    // As in the test, a stretch leaves out the odd periods.
    graphs: graphs
      .slice(first, last + 1)
      .filter((graph, k) => graph.ends.length > 0 && (first === last || !periods.odd[first + k])),
  });
  const odd = summary.odd_periods?.find((each) => each.period === titles[period]);
  if (odd) return ofOddPeriod(data, graphs, period, odd);
  const change = changes[period < 0 ? 0 : periods.change[period] - 1];
  if (!change) {
    // As in the test, periods without edges do not count.
    const previous = titles.findLastIndex((_, k) => k < period && periods.edges[k] > 0);
    if (previous < 0 || periods.edges[period] === 0) return undefined;
    const sides: Contrast["sides"] =
      move &&
      move.first < period &&
      (isSignificant(data, move.adjusted) || Number.isNaN(move.adjusted))
        ? [stretch(move.first, period - 1), stretch(period, move.last)]
        : [stretch(previous, previous), stretch(period, period)];
    return { sides, ties: [], scores: [], adjusted: [] };
  }
  const begin = Array.from(periods.change).indexOf(change.change);
  const first = titles.lastIndexOf(change.stretch[0], begin);
  const last = titles.indexOf(change.stretch[1], begin);
  return {
    sides: [stretch(first, begin - 1), stretch(begin, last)],
    findings: change,
    ties: testedTies(data, { period: change.period }),
    ...scoresOf(data, `_${change.change}`),
  };
}

export function contrastOf(data: Dataset, graphs: Graph[], choice: Choice): Contrast | undefined {
  const { summary, titles } = data;
  const both = (side: (k: number) => Side): Contrast["sides"] => [side(0), side(1)];
  if (data.subject === "series") return ofSeries(data, graphs, choice);
  if (data.subject === "pair")
    return {
      sides: both((k) => ({ title: titles[k], graphs: graphs.slice(k, k + 1) })),
      findings: summary,
      ties: testedTies(data),
      ...scoresOf(data),
    };
  const group = (title: string): Side => ({
    title,
    graphs: graphs.filter((_, k) => summary.graphs?.[k].group === title),
  });
  if (summary.trend)
    return {
      sides: both((k) => group(summary.groups?.[k].name as string)),
      findings: summary,
      ties: testedTies(data),
      ...scoresOf(data),
      edges: edgeEffectsOf(data),
    };
  const findings = summary.pairs?.[choice.pair];
  if (!findings) return undefined;
  const wanted = { group_a: findings.groups[0], group_b: findings.groups[1] };
  return {
    sides: both((k) => group(findings.groups[k])),
    findings,
    ties: testedTies(data, wanted),
    ...scoresOfPair(data, wanted),
    edges: edgeEffectsOf(data, findings.groups),
  };
}

/** The vertices whose change is significant, the most changed first. If there are none, the few
 * that come closest. */
export function rankingOf(data: Dataset, { scores, adjusted }: Contrast): Ranked[] {
  const significant: number[] = [];
  for (let k = 0; k < adjusted.length; k++)
    if (isSignificant(data, adjusted[k])) significant.push(k);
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
