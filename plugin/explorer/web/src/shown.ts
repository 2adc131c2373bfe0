// All that follows from the data and the view, worked out once for every panel to share.
import { useMemo } from "preact/hooks";
import { type Colouring, colourByLevel, colourByValue } from "./analysis/colouring";
import {
  type Contrast,
  type Ranked,
  contrastOf,
  firstPair,
  rankingOf,
  tiesColumn,
} from "./analysis/contrast";
import { divisionColumn, divisionNamed } from "./analysis/divisions";
import { MEMBERSHIP, type Move, isFollowed, membershipAt, movesOf } from "./analysis/following";
import {
  type Grouping,
  firstNames,
  groupBy,
  isCategorical,
  labelColumns,
  nameCommunities,
} from "./analysis/grouping";
import { marksOf, search, verticesOf } from "./analysis/relations";
import { type Side, type Tie, tiesAt } from "./analysis/ties";
import type { Column, Dataset, Graph } from "./data/dataset";
import type { Change, Tab, View } from "./view";

/** The vertices that the search, the lasso and the legend's filter all keep. */
export interface Chosen {
  vertices: Int32Array;
  marks: Uint8Array;
  /** How many more the search or the lasso has, outside the filter. */
  hidden: number;
}

export interface Shown {
  data: Dataset;
  /** Empty until the edges have come. */
  graphs: Graph[];
  view: View;
  change: Change;
  tab: Tab;
  namesColumn?: Column;
  nameOf(vertex: number): string;
  column: Column;
  colouring: Colouring;
  /** The levels of the colouring that the filter keeps; empty if there is no filter. */
  kept: number[];
  communities?: Grouping;
  labels: Grouping[];
  /** The groups between which ties are counted. */
  tieGroups?: Grouping;
  chosen?: Chosen;
  /** The one graph that is shown, or -1. */
  graph: number;
  pair: number;
  contrast?: Contrast;
  ranking: Ranked[];
  /** Of a series. */
  moves: Move[];
  /** What the panels count edges on: the contrast's sides, or else the graphs shown. */
  sides: Side[];
  /** Those of the vertex that is picked. */
  ties: Tie[];
}

function useColouring(data: Dataset, view: View, period: number) {
  const find = (name?: string) => data.columns.find((column) => column.name === name);
  const namesColumn = useMemo(
    () => (view.names === undefined ? firstNames(data) : find(view.names)),
    [data, view.names],
  );
  const nameOf = useMemo(
    () => (vertex: number) => (namesColumn?.values[vertex] as string) || data.names[vertex],
    [data, namesColumn],
  );
  const labels = useMemo(() => labelColumns(data), [data]);
  const named = (column: Column) => nameCommunities(data, column, nameOf, labels[0]);
  const communities = useMemo(() => data.community && named(data.community), [nameOf]);
  // Some colourings are no column of the table: another level of communities, or one period's.
  const derived = useMemo(() => {
    if (find(view.colour)) return undefined;
    if (view.colour === MEMBERSHIP && isFollowed(data))
      return membershipAt(data, period, labels[0]);
    const division = divisionNamed(data, view.colour);
    return division && named(divisionColumn(data, division));
  }, [nameOf, view.colour, view.colour === MEMBERSHIP && period]);
  const groupingOf = (column: Column) =>
    [communities, derived].find((each) => each?.column === column) ?? groupBy(column);
  const tied = tiesColumn(data);
  const column = derived?.column ?? find(view.colour) ?? tied ?? data.importance;
  const colouring = useMemo(
    () => (isCategorical(column) ? colourByLevel(groupingOf(column)) : colourByValue(column)),
    [column, communities],
  );
  return {
    namesColumn,
    nameOf,
    labels,
    communities,
    column,
    colouring,
    tieGroups: tied && groupingOf(tied),
  };
}

function useChosen(data: Dataset, view: View, { index, grouping }: Colouring, names?: Column) {
  const kept = useMemo(
    () => (grouping?.levels ?? []).flatMap(({ key }, k) => (view.only.includes(key) ? [k] : [])),
    [grouping, view.only],
  );
  const found = useMemo(
    () =>
      view.query.trim()
        ? search(data, (names?.values as string[]) ?? data.names, view.query)
        : view.selection && verticesOf(view.selection),
    [data, names, view.query, view.selection],
  );
  const chosen = useMemo((): Chosen | undefined => {
    if (!found && kept.length === 0) return undefined;
    const passes = kept.length > 0 ? marksOf(256, kept) : new Uint8Array(256).fill(1);
    const vertices =
      found?.filter((k) => passes[index[k]]) ?? verticesOf(index.map((k) => passes[k]));
    const hidden = (found ?? vertices).length - vertices.length;
    return { vertices, marks: marksOf(data.count, vertices), hidden };
  }, [found, kept]);
  return { kept, chosen };
}

export function useShown(data: Dataset, graphs: Graph[], view: View, change: Change): Shown {
  const graph = view.graph < data.titles.length ? view.graph : -1;
  const pair = data.summary.pairs?.[view.pair ?? -1] ? (view.pair as number) : firstPair(data);
  const period = data.subject === "series" ? graph : -1;
  const coloured = useColouring(data, view, period);
  const choice = useChosen(data, view, coloured.colouring, coloured.namesColumn);
  const moves = useMemo(() => movesOf(data), [data]);
  const move = useMemo(
    () => moves.find((each) => each.vertex === view.picked && each.period === period),
    [moves, view.picked, period],
  );
  const contrast = useMemo(
    () => contrastOf(data, graphs, { period, pair, move }),
    [data, graphs, period, pair, move],
  );
  const ranking = useMemo(() => (contrast ? rankingOf(data, contrast) : []), [contrast]);
  const sides = useMemo(
    () =>
      contrast?.sides ?? [
        { title: "", graphs: period < 0 ? graphs : graphs.slice(period, period + 1) },
      ],
    [contrast, graphs, period],
  );
  const ties = useMemo(
    () => (view.picked === undefined ? [] : tiesAt(sides, data.directed, view.picked)),
    [sides, view.picked],
  );
  const tab = data.layers.length === 0 ? "map" : data.map ? (view.tab ?? "map") : "dimensions";
  return {
    data,
    graphs,
    view,
    change,
    tab,
    ...coloured,
    ...choice,
    graph,
    pair,
    contrast,
    ranking,
    moves,
    sides,
    ties,
  };
}
