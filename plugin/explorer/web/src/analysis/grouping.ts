// A column whose values put the vertices in groups, and what those groups are called.
import { type Column, type Dataset, cell, importanceOf, probes } from "../data/dataset";
import { isNumeric } from "../data/format";
import { GREY, palette } from "./palette";

export interface Level {
  /** The value, as the summary and a saved view name it. */
  key: string;
  name: string;
  /** A second line for the name, or "". */
  detail: string;
  count: number;
  colour: string;
  /** Whether it holds the vertices that have no value, or too rare a one. */
  isRest: boolean;
}

export interface Grouping {
  column: Column;
  /** The largest first, or communities by their numbers. */
  levels: Level[];
  /** Each vertex's level. */
  index: Uint8Array;
}

/** A row of a list that is no level of any column. */
export const plainLevel = (name: string): Level => ({
  key: "",
  name,
  detail: "",
  count: 0,
  colour: GREY,
  isRest: true,
});

/** With the rest and the colour of faded points, they fill a byte. */
const MOST_LEVELS = 254;

/** Up to this many vertices in view, every one gets its name on the map if there is room. */
export const MOST_NAMED = 300;

/** Whole numbers with more distinct values are more likely a count or an age than a code. */
const MOST_CODES = 60;

export function isCategorical(column: Column): boolean {
  const { values } = column;
  if (column.ungrouped || column.isFlag || typeof values[0] === "string") return true;
  const distinct = new Set(probes(values.length).map((vertex) => values[vertex] as number));
  const whole = [...distinct].every((value) => Number.isInteger(value) || Number.isNaN(value));
  return column.fromInput && whole && distinct.size <= Math.min(MOST_CODES, values.length / 2);
}

function group(column: Column, possible: ArrayLike<number>): Grouping {
  const { values } = column;
  const isCommunity = column.ungrouped !== undefined;
  const found = new Map<string | number, { first: number; count: number; rank?: number }>();
  for (let vertex = 0; vertex < values.length; vertex++) {
    const entry = found.get(values[vertex]);
    if (entry) entry.count++;
    else found.set(values[vertex], { first: vertex, count: 1 });
  }
  for (const value of new Set(Int32Array.from(possible)))
    if (!found.has(value)) found.set(value, { first: -1, count: 0 });
  const named = [...found]
    .filter(([value, { first }]) =>
      isCommunity ? value !== 0 : !/^(NA)?$/.test(cell(column, first)),
    )
    .sort(([a, one], [b, other]) => (isCommunity ? +a - +b : other.count - one.count));
  const colours = palette(Math.min(named.length, MOST_LEVELS));
  const levels = named.slice(0, MOST_LEVELS).map(([value, entry], rank): Level => {
    entry.rank = rank;
    const [name, count] = [isCommunity ? String(value) : cell(column, entry.first), entry.count];
    return { key: String(value), name, detail: "", count, colour: colours[rank], isRest: false };
  });
  const index = new Uint8Array(values.length);
  for (let k = 0; k < index.length; k++) index[k] = found.get(values[k])?.rank ?? levels.length;
  const count = values.length - levels.reduce((sum, level) => sum + level.count, 0);
  const name = named.length > MOST_LEVELS ? "(others)" : (column.ungrouped ?? "(none)");
  if (count > 0) levels.push({ key: "", name, detail: "", count, colour: GREY, isRest: true });
  return { column, levels, index };
}

const groupings = new WeakMap<Column, Grouping>();

/** A column of communities also gets a level for each `possible` number that it lacks. */
export function groupBy(column: Column, possible: ArrayLike<number> = []): Grouping {
  if (!groupings.has(column)) groupings.set(column, group(column, possible));
  return groupings.get(column) as Grouping;
}

/** For each level of one grouping, its number of vertices in each level of another. */
function crossCounts(within: Grouping, of: Grouping): Uint32Array[] {
  const counts = within.levels.map(() => new Uint32Array(of.levels.length));
  for (let k = 0; k < within.index.length; k++) counts[within.index[k]][of.index[k]]++;
  return counts;
}

/** The input's columns whose values recur, starting with the one that the communities follow best. */
export function labelColumns(data: Dataset): Grouping[] {
  const sample = probes(data.count);
  const recurs = ({ values }: Column) => {
    const distinct = new Set(sample.map((vertex) => values[vertex])).size;
    return distinct > 1 && distinct <= Math.min(MOST_LEVELS, sample.length / 2);
  };
  // How many more labels are guessed from the community than without it.
  const gain = (labels: Grouping) =>
    data.community
      ? crossCounts(groupBy(data.community), labels).reduce(
          (sum, row) => sum + Math.max(...row),
          0,
        ) - Math.max(...labels.levels.map((level) => level.count))
      : 0;
  return data.columns
    .filter((column) => column.fromInput && isCategorical(column) && recurs(column))
    .filter(
      (column) =>
        column.name !== data.communitiesOption && column.name !== `${data.communitiesOption}_input`,
    )
    .map((column) => ({ labels: groupBy(column), gain: gain(groupBy(column)) }))
    .sort((a, b) => b.gain - a.gain)
    .map((each) => each.labels);
}

/** So many members must have a label for it to speak for those who have none. */
const FEWEST_KNOWN = 3;

/** For each level, the label of most of its labelled members, or "". `holdsMost` tells whether the
 * level also has most of the vertices with that label. */
export function majorityLabels(grouping: Grouping, labels: Grouping) {
  const blank = labels.levels.findIndex((level) => level.isRest && level.name !== "(others)");
  return crossCounts(grouping, labels).map((row, k) => {
    const { count: members, isRest } = grouping.levels[k];
    const known = members - (row[blank] ?? 0);
    const best = row.findIndex((count, rank) => rank !== blank && count > known / 2);
    const isSound = !isRest && (row[best] >= FEWEST_KNOWN || row[best] > members / 2);
    return isSound && !labels.levels[best].isRest
      ? { label: labels.levels[best].name, holdsMost: row[best] > labels.levels[best].count / 2 }
      : { label: "", holdsMost: false };
  });
}

/** Names each community by the label of most of its members, if it holds most of that label and no
 * other community shares it. Otherwise it is named by its leading member. */
export function nameCommunities(
  data: Dataset,
  column: Column,
  nameOf: (vertex: number) => string,
  labels?: Grouping,
): Grouping {
  const grouping = groupBy(column);
  const importance = importanceOf(data);
  const leaders = grouping.levels.map(() => -1);
  grouping.index.forEach((level, vertex) => {
    if (leaders[level] < 0 || importance[vertex] > importance[leaders[level]])
      leaders[level] = vertex;
  });
  const majorities = labels ? majorityLabels(grouping, labels) : [];
  const levels = grouping.levels.map((level, k) => {
    if (level.isRest) return level;
    if (grouping.levels.filter((each) => !each.isRest).length === 1)
      return { ...level, name: "all one community" };
    const [leader, value] = [nameOf(leaders[k]), majorities[k]?.label ?? ""];
    const speaks = !isNumeric(value) && !labels?.column.isFlag;
    const label = speaks || !value ? value : `${labels?.column.name} ${value}`;
    const unique =
      majorities[k]?.holdsMost && majorities.filter((other) => other.label === value).length === 1;
    return unique && (speaks || isNumeric(leader))
      ? { ...level, name: label }
      : {
          ...level,
          name:
            level.count > 1 && (isNumeric(leader) || data.count <= MOST_NAMED)
              ? `${leader} et al.`
              : leader,
          detail: label,
        };
  });
  return { ...grouping, levels };
}

/** Where the vertices' own names are numbers, a text column that names nearly each one apart. */
export function firstNames(data: Dataset): Column | undefined {
  const sample = probes(data.count);
  if (!sample.every((vertex) => /^[A-Za-z]?\d+$/.test(data.names[vertex]))) return undefined;
  return data.columns.find(({ values }) => {
    const texts = sample
      .map((vertex) => values[vertex])
      .filter((value) => typeof value === "string");
    return new Set(texts.filter((text) => !isNumeric(text))).size > 0.8 * sample.length;
  });
}
