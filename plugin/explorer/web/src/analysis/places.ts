// Where sets of points lie in a plot.
import type { Points } from "../data/dataset";
import type { Grouping, Level } from "./grouping";

export type Place = [number, number];

/** Left, right, bottom and top. */
export type Extent = [number, number, number, number];

export function boundsOf(layers: Points[], counts?: (vertex: number) => boolean): Extent {
  const bounds: Extent = [Infinity, -Infinity, Infinity, -Infinity];
  for (const { x, y } of layers)
    for (let k = 0; k < x.length; k++) {
      if (counts && !counts(k)) continue;
      if (x[k] < bounds[0]) bounds[0] = x[k];
      if (x[k] > bounds[1]) bounds[1] = x[k];
      if (y[k] < bounds[2]) bounds[2] = y[k];
      if (y[k] > bounds[3]) bounds[3] = y[k];
    }
  return bounds;
}

/** The box around all points of all plots, with a margin: nothing starts out of sight. */
export function extentOf(layers: Points[]): Extent {
  const bounds = boundsOf(layers);
  return [0, 2].flatMap((axis) => {
    const [least, most] = bounds.slice(axis);
    const margin = 0.05 * Math.max(most - least, 1e-3 * Math.abs(most)) || 1;
    return [least - margin, most + margin];
  }) as Extent;
}

export interface Caption {
  level: Level;
  rank: number;
  place: Place;
}

/** Puts each level's name where its members are densest. A mean could fall between two clumps. A
 * level gets no name if that place has less than `leastShare` of it. */
export function captionsOf(
  { x, y }: Points,
  [left, right, bottom, top]: Extent,
  { levels, index }: Grouping,
  apart: ArrayLike<number>,
  leastShare: number,
): Caption[] {
  if (levels.filter((level) => !level.isRest).length < 2) return [];
  const CELLS = 20; // across the plot; a border of empty ones surrounds them
  const WIDTH = CELLS + 2;
  const grids = levels.map(() => new Float64Array(3 * WIDTH * WIDTH));
  const cellOf = (share: number) => 1 + Math.max(0, Math.min(CELLS - 1, Math.floor(CELLS * share)));
  for (let k = 0; k < x.length; k++) {
    if (apart[k]) continue;
    const grid = grids[index[k]];
    const at =
      3 *
      (cellOf((x[k] - left) / (right - left)) + WIDTH * cellOf((y[k] - bottom) / (top - bottom)));
    grid[at]++;
    grid[at + 1] += x[k];
    grid[at + 2] += y[k];
  }
  const around = [-WIDTH, 0, WIDTH].flatMap((row) => [row - 1, row, row + 1]);
  return levels.flatMap((level, rank) => {
    const grid = grids[rank];
    const sum = (cell: number, part: number) =>
      around.reduce((total, step) => total + grid[3 * (cell + step) + part], 0);
    let [best, most] = [-1, 0];
    for (let cell = 0; cell < WIDTH * WIDTH; cell++)
      if (grid[3 * cell] > 0 && sum(cell, 0) > most) [best, most] = [cell, sum(cell, 0)];
    if (best < 0 || level.isRest || most < leastShare * level.count) return [];
    return [{ level, rank, place: [sum(best, 1) / most, sum(best, 2) / most] as Place }];
  });
}
