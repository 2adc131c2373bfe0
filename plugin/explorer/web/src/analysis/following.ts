// Single vertices and communities through a series, from track's tables "moves" and "membership".
import type { Dataset } from "../data/dataset";
import { type Grouping, groupBy, majorityLabels } from "./grouping";

/** A row of the table "moves". Its periods count from 0. */
export interface Move {
  vertex: number;
  period: number;
  first: number;
  last: number;
  score: number;
  /** NaN if the series allows no p-values. */
  adjusted: number;
  /** In a directed graph, whether its arcs out or in moved. */
  side: string;
}

/** The clearest first. Most are noise. */
export function movesOf(data: Dataset): Move[] {
  const table = data.tables("moves");
  const periods = new Map(data.titles.map((title, k) => [title, k]));
  return table.where().map((row) => {
    const [period, first, last] = ["period", "first_period", "last_period"].map(
      (title) => periods.get(table.text(title, row)) as number,
    );
    const [score, adjusted] = ["score", "p_adjusted"].map((title) => table.numbers(title)[row]);
    const side = data.directed ? table.text("side", row) : "";
    return { vertex: table.vertex(row), period, first, last, score, adjusted, side };
  });
}

/** The name of the column that has each vertex's group in the period shown. */
export const MEMBERSHIP = "group of the period";

export const isFollowed = (data: Dataset) => data.tables("membership").numbers("group").length > 0;

/** The groups of one period, or with -1 each vertex's last. A group keeps its name and its colour
 * in all periods. */
export function membershipAt(data: Dataset, period: number, labels?: Grouping): Grouping {
  const table = data.tables("membership");
  const [groups, values] = [table.numbers("group"), new Int32Array(data.count)];
  for (const row of table.where(period < 0 ? {} : { period: data.titles[period] }))
    values[table.vertex(row)] = groups[row];
  const column = {
    name: MEMBERSHIP,
    fromInput: false,
    isFlag: false,
    ungrouped: "no group",
    values,
  };
  const grouping = groupBy(column, groups);
  const majorities = labels ? majorityLabels(grouping, labels) : [];
  const levels = grouping.levels.map((level, k) =>
    level.isRest
      ? level
      : { ...level, name: `group ${level.key}`, detail: majorities[k]?.label ?? "" },
  );
  return { ...grouping, levels };
}

/** The stretches of periods that one vertex spent in each group. */
export function spellsOf(data: Dataset, vertex: number) {
  const table = data.tables("membership");
  const spells: { group: number; first: string; last: string }[] = [];
  for (const row of table.where({ name: data.names[vertex] })) {
    if (table.vertex(row) !== vertex) continue;
    const [group, period] = [table.numbers("group")[row], table.text("period", row)];
    const spell = spells.at(-1);
    if (spell?.group === group) spell.last = period;
    else spells.push({ group, first: period, last: period });
  }
  return spells;
}
