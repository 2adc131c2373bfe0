// The nested levels of communities, from cluster's table "levels". Each is a column to colour by,
// and so is the inside of one community. A view names such a column, and the name says which it is.
import type { Column, Dataset } from "../data/dataset";

export interface Division {
  /** From 1, which is the coarsest. */
  level: number;
  /** The coarser community that it is limited to. */
  within?: { level: number; group: number };
}

const numbersAt = (data: Dataset, level: number) =>
  data.clustering?.tables("levels").numbers(`level${level}`) ?? [];

export const hasLevel = (data: Dataset, level: number) => numbersAt(data, level).length > 0;

export function divisionName(data: Dataset, { level, within }: Division): string {
  if (within) return `level ${level} in group ${within.group} of level ${within.level}`;
  return (level === data.clustering?.level && data.community?.name) || `level ${level}`;
}

export function divisionNamed(data: Dataset, name = ""): Division | undefined {
  if (data.clustering && name === data.community?.name) return { level: data.clustering.level };
  const match = name.match(/^level (\d+)(?: in group (\d+) of level (\d+))?$/) ?? [];
  const [level, group, above] = match.slice(1).map(Number);
  if (!hasLevel(data, level) || (group && !hasLevel(data, above))) return undefined;
  return { level, within: group ? { level: above, group } : undefined };
}

export function divisionColumn(data: Dataset, division: Division): Column {
  const { level, within } = division;
  const [own, above] = [numbersAt(data, level), within && numbersAt(data, within.level)];
  return {
    name: divisionName(data, division),
    fromInput: false,
    isFlag: false,
    ungrouped: within ? "the rest" : "no community",
    values: above
      ? Int32Array.from(own, (group, k) => (above[k] === within?.group ? group : 0))
      : own,
  };
}

/** The inside of a community, at the first finer level that divides it. */
export function insideOf(data: Dataset, level: number, group: number): Division | undefined {
  const above = numbersAt(data, level);
  for (let finer = level + 1; hasLevel(data, finer); finer++) {
    const [own, parts] = [numbersAt(data, finer), new Set<number>()];
    for (let k = 0; k < own.length && parts.size < 2; k++)
      if (above[k] === group) parts.add(own[k]);
    if (parts.size > 1) return { level: finer, within: { level, group } };
  }
  return undefined;
}
