// The single edges that differ between groups or change along a trend, from compare's table "edges".
import type { Dataset } from "../data/dataset";
import type { Side } from "./ties";

export interface EdgeEffect {
  from: number;
  to: number;
  effect: number;
  adjusted: number;
}

/** The significant edges, the clearest first. Of more than two groups, the table gives each edge
 * for the two between which it differs most, so only the edges of this `pair` are taken. */
export function edgeEffectsOf(data: Dataset, pair?: [string, string]): EdgeEffect[] | undefined {
  if (data.summary.tested_edges === undefined) return undefined;
  const table = data.tables("edges");
  const [effects, adjusted] = [table.numbers("effect"), table.numbers("p_adjusted")];
  const found: EdgeEffect[] = [];
  for (let row = 0; row < (data.summary.changed_edges ?? 0); row++) {
    const [low, high] = [table.text("group_a", row), table.text("group_b", row)];
    if (low && !(pair?.includes(low) && pair.includes(high))) continue;
    found.push({
      from: table.vertex(row, "source"),
      to: table.vertex(row, "target"),
      effect: low === pair?.[1] ? -effects[row] : effects[row],
      adjusted: adjusted[row],
    });
  }
  return found;
}

/** Two sides to draw, between which each edge is lost or gained by its effect. */
export function sidesOfEffects(effects: EdgeEffect[]): Side[] {
  return [-1, 1].map((sign) => {
    const own = effects.filter(({ effect }) => Math.sign(effect) === sign);
    const ends = Int32Array.from(own.flatMap(({ from, to }) => [from, to]));
    const weights = Float64Array.from(own, ({ effect }) => Math.abs(effect));
    return { title: "", graphs: [{ ends, weights }] };
  });
}
