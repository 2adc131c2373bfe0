// Colours for the vertices, from a column.
import { interpolateViridis } from "d3-scale-chromatic";
import type { Column } from "../data/dataset";
import { show } from "../data/format";
import type { Grouping } from "./grouping";
import { GREY } from "./palette";

export interface Colouring {
  title: string;
  /** For each vertex, an index into `colours`. */
  index: Uint8Array;
  colours: string[];
  /** The legend of a categorical column; */
  grouping?: Grouping;
  /** or the ends of a continuous one, whose last colour is for missing values. */
  range?: [string, string];
}

export function colourByLevel(grouping: Grouping): Colouring {
  const colours = grouping.levels.map((level) => level.colour);
  return { title: grouping.column.name, index: grouping.index, colours, grouping };
}

/** The colour of a share from 0 to 1. The ends of viridis are lost on white and on black. */
export const shade = (share: number) => interpolateViridis(0.12 + 0.83 * share);

export function colourByValue(column: Column): Colouring {
  const values = column.values as ArrayLike<number>;
  const STEPS = 64; // more shades than the eye tells apart
  let [least, most] = column.span ?? [Infinity, -Infinity];
  for (let vertex = 0; vertex < values.length; vertex++) {
    if (values[vertex] < least) least = values[vertex];
    if (values[vertex] > most) most = values[vertex];
  }
  const logarithmic = least >= 0 && most > 50 * (least + 1);
  const scale = logarithmic ? Math.log1p : (value: number) => value;
  const [start, span] = [scale(least), scale(most) - scale(least) || 1];
  const index = new Uint8Array(values.length).map((_, vertex) =>
    Number.isFinite(values[vertex])
      ? Math.round(((scale(values[vertex]) - start) / span) * (STEPS - 1))
      : STEPS,
  );
  const colours = Array.from({ length: STEPS }, (_, k) => shade(k / STEPS));
  return {
    title: column.name + (logarithmic ? " (log scale)" : ""),
    index,
    colours: [...colours, GREY],
    range: [show(least), show(most)],
  };
}
