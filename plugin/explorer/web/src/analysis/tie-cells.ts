// The ties between each two groups, on either side of a contrast.
import { sum } from "d3-array";
import { type Dataset, hasOrderedTies } from "../data/dataset";
import { type Contrast, isScaled, isSignificant } from "./contrast";
import { type Grouping, type Level, plainLevel } from "./grouping";
import { type Tie, tiesBetween } from "./ties";

export interface TieGroup {
  level: Level;
  /** The keys of the levels that it stands for. */
  keys: string[];
}

export interface TieCell {
  before: number;
  after: number;
  significant?: boolean;
}

/** What the table of ties calls the smallest groups, which it puts together if they are many. */
const OTHERS = "(others)";

/** The groups of a contrast's table of ties, by their names there, in the order of the legend. */
export function tieGroupsOf({ ties }: Contrast, { levels }: Grouping): Map<string, TieGroup> {
  const named = new Set(ties.flatMap((tie) => tie.groups));
  const [groups, merged] = [new Map<string, TieGroup>(), [] as string[]];
  for (const level of levels.filter((each) => !each.isRest))
    if (named.has(OTHERS) && !named.has(level.key)) merged.push(level.key);
    else groups.set(level.key, { level, keys: [level.key] });
  for (const name of named)
    if (!groups.has(name)) groups.set(name, { level: plainLevel(name), keys: merged });
  return groups;
}

/** The cells are the rows of the test's table, which omits those without a change. Only where no
 * test counted the ties are they counted here. */
export function cellsOf(data: Dataset, contrast: Contrast, grouping: Grouping) {
  const byName = tieGroupsOf(contrast, grouping);
  const [names, groups] = [[...byName.keys()], [...byName.values()]];
  const cells = groups.map(() => groups.map((): TieCell | undefined => undefined));
  for (const tie of contrast.ties) {
    const [row, column] = tie.groups.map((name) => names.indexOf(name));
    const [before, after] = tie.ties;
    cells[row][column] = { before, after, significant: isSignificant(data, tie.p_adjusted) };
    if (!hasOrderedTies(data)) cells[column][row] = cells[row][column];
  }
  if (contrast.findings?.ties) return { groups, cells };

  const [before, after] = contrast.sides.map((side) => tiesBetween(data, side, grouping));
  // Without an order, the matrix has the ties between two groups twice.
  const [first, second] = [before, after].map((matrix) =>
    sum(matrix, (row, k) => sum(row) + (hasOrderedTies(data) ? 0 : row[k])),
  );
  const gain = isScaled(data) && first > 0 && second > 0 ? first / second : 1;
  return {
    groups,
    cells: cells.map((row, r) =>
      row.map((_, c): TieCell => ({ before: before[r][c], after: gain * after[r][c] })),
    ),
  };
}

/** Tells whether a tie runs between groups that changed significantly. */
export function changedCells(data: Dataset, contrast: Contrast, grouping: Grouping) {
  const { levels, index } = grouping;
  const groups = tieGroupsOf(contrast, grouping);
  const ranksOf = (name: string) =>
    levels.flatMap(({ key }, rank) => (groups.get(name)?.keys.includes(key) ? [rank] : []));
  const changed = levels.map(() => new Uint8Array(levels.length));
  for (const tie of contrast.ties.filter((each) => isSignificant(data, each.p_adjusted))) {
    const [rows, columns] = tie.groups.map(ranksOf);
    for (const row of rows) for (const column of columns) changed[row][column] = 1;
  }
  return ({ from, to }: Tie) => {
    const [row, column] = data.onRight?.[from]
      ? [index[to], index[from]]
      : [index[from], index[to]];
    return Boolean(changed[row][column] || (!hasOrderedTies(data) && changed[column][row]));
  };
}
