// Questions about the edges. Each takes one pass over them, so that no index need be built.
import { type Dataset, type Graph, hasOrderedTies } from "../data/dataset";
import type { Table } from "../data/tables";
import type { Grouping } from "./grouping";

/** Graphs that are taken together, by their mean. */
export interface Side {
  title: string;
  graphs: Graph[];
}

/** A pair of vertices, with its mean weight on each side. */
export interface Tie {
  from: number;
  to: number;
  weights: number[];
}

export type Fate = "gained" | "lost" | "reweighted" | "kept";

export function fateOf({ weights: [before, after = before] }: Tie): Fate {
  if (before === 0 || after === 0) return before === 0 ? "gained" : "lost";
  // Means of the same weights can differ in their last digits.
  return Math.abs(after - before) > 1e-9 * Math.abs(before) ? "reweighted" : "kept";
}

/** The weight of a tie, or between two sides the size of its change. */
export const sizeOf = ({ weights: [first, second = 0] }: Tie) => Math.abs(first - second);

/** More than a browser can hold, and few enough that a double holds a pair of them exactly. */
const MOST_VERTICES = 60_000_001;

/** Gathers ties from the edges that `choose` offers. Gives up, with null, past `most` of them. */
function gather(
  sides: Side[],
  directed: boolean,
  most: number,
  choose: (ends: Int32Array, offer: (edge: number) => boolean) => void,
): Tie[] | null {
  const ties = new Map<number, Tie>();
  sides.forEach(({ graphs }, side) => {
    for (const { ends, weights } of graphs) {
      if (ties.size > most) return;
      choose(ends, (edge) => {
        const [from, to] = [ends[2 * edge], ends[2 * edge + 1]];
        const key = directed || from < to ? from * MOST_VERTICES + to : to * MOST_VERTICES + from;
        const tie = ties.get(key) ?? { from, to, weights: sides.map(() => 0) };
        tie.weights[side] += (weights?.[edge] ?? 1) / graphs.length;
        return ties.set(key, tie).size <= most;
      });
    }
  });
  return ties.size > most ? null : [...ties.values()];
}

/** Calls `visit` with each edge at a vertex, and with its other end. */
export function forEdgesAt(
  ends: Int32Array,
  vertex: number,
  visit: (edge: number, other: number) => void,
) {
  for (let k = ends.indexOf(vertex); k >= 0; k = ends.indexOf(vertex, k + 1))
    if (ends[k ^ 1] >= 0) visit(k >> 1, ends[k ^ 1]);
}

export const tiesAt = (sides: Side[], directed: boolean, vertex: number) =>
  gather(sides, directed, Infinity, (ends, offer) => forEdgesAt(ends, vertex, offer)) as Tie[];

/** The ties whose ends are both marked, or null if they are more than `most`. */
export const tiesAmong = (sides: Side[], directed: boolean, marks: Uint8Array, most: number) =>
  gather(sides, directed, most, (ends, offer) => {
    for (let k = 0; k < ends.length; k += 2)
      if (ends[k] >= 0 && ends[k + 1] >= 0 && marks[ends[k]] && marks[ends[k + 1]] && !offer(k / 2))
        return;
  });

/** Calls `visit` with every edge of a side, and with its part in the side's mean. */
export function forEdges(
  { graphs }: Side,
  visit: (from: number, to: number, weight: number) => void,
) {
  for (const { ends, weights } of graphs)
    for (let k = 0; k < ends.length; k += 2)
      if (ends[k] >= 0 && ends[k + 1] >= 0)
        visit(ends[k], ends[k + 1], (weights ? weights[k / 2] : 1) / graphs.length);
}

/** The weight from each level to each. Where ties have no order, the matrix is symmetric. */
export function tiesBetween(data: Dataset, side: Side, { levels, index }: Grouping) {
  const ordered = hasOrderedTies(data);
  const matrix = levels.map(() => new Float64Array(levels.length));
  forEdges(side, (one, other, weight) => {
    const turned = data.onRight?.[one];
    const [from, to] = [index[turned ? other : one], index[turned ? one : other]];
    matrix[from][to] += weight;
    if (!ordered && from !== to) matrix[to][from] += weight;
  });
  return matrix;
}

/** The weight among the marked vertices, and that between them and the others of each level. */
export function tiesOfSet(side: Side, marks: Uint8Array, grouping?: Grouping) {
  const outside = new Float64Array(grouping?.levels.length ?? 1);
  let inside = 0;
  forEdges(side, (from, to, weight) => {
    if (marks[from] && marks[to]) inside += weight;
    else if (marks[from] || marks[to])
      outside[grouping?.index[marks[from] ? to : from] ?? 0] += weight;
  });
  return { inside, outside };
}

/** The same for a community, from cluster's table of the edges between groups. */
export function tiesOfCommunity(data: Dataset, blocks: Table, group: number, { levels }: Grouping) {
  const outside = new Float64Array(levels.length);
  const ranks = new Map(levels.map(({ key }, rank) => [key, rank]));
  const [from, to, edges] = ["from", "to", "edges"].map((title) => blocks.numbers(title));
  let inside = 0;
  for (let row = 0; row < edges.length; row++) {
    const other = from[row] === group ? to[row] : from[row];
    if (from[row] !== group && !(hasOrderedTies(data) && to[row] === group)) continue;
    if (other === group) inside = edges[row];
    else outside[ranks.get(String(other)) ?? levels.length - 1] += edges[row];
  }
  return { inside, outside };
}
