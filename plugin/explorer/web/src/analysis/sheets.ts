// The tables that the page exports.
import type { Sheet } from "../data/csv";
import { type Dataset, coordinateTitles } from "../data/dataset";
import type { Table } from "../data/tables";
import { type Side, type Tie, fateOf } from "./ties";

export function vertexSheet(data: Dataset, vertices: ArrayLike<number>): Sheet {
  const { dim } = data.summary;
  const coordinates = (vertex: number) =>
    [
      ...(data.map ? [data.map.x[vertex], data.map.y[vertex]] : []),
      ...data.layers.flatMap((each) => [
        ...each.positions.subarray(vertex * dim, (vertex + 1) * dim),
      ]),
    ].map((value) => Number(value.toPrecision(7)));
  return {
    titles: ["name", ...data.columns.map((each) => each.name), ...coordinateTitles(data)],
    count: vertices.length,
    row: (k) => [
      data.names[vertices[k]],
      ...data.columns.map((column) => column.values[vertices[k]]),
      ...coordinates(vertices[k]),
    ],
  };
}

/** One vertex's edges, with their weight on each side. An arc keeps its direction, and an edge of a
 * two-mode graph starts on the left. Any other starts at the vertex. */
export function edgeSheet(data: Dataset, vertex: number, sides: Side[], ties: Tie[]): Sheet {
  const compared = sides.length > 1;
  const weight = sides.some(({ graphs }) => graphs.length > 1) ? "mean" : "weight";
  const weights = compared
    ? [...sides.map(({ title }) => `${weight} ${title}`), "change"]
    : [weight];
  const isTurned = ({ from }: Tie) => !data.directed && (data.onRight?.[from] ?? from !== vertex);
  const rowOf = (tie: Tie) => [
    ...(isTurned(tie) ? [tie.to, tie.from] : [tie.from, tie.to]).map((end) => data.names[end]),
    ...tie.weights,
    ...(compared ? [fateOf(tie)] : []),
  ];
  return {
    titles: ["source", "target", ...weights],
    count: ties.length,
    row: (k) => rowOf(ties[k]),
  };
}

/** One of the operation's own, as --table writes it. */
export function tableSheet(table: Table): Sheet {
  const columns = table.titles.map((title) => table.values(title));
  return {
    titles: table.titles,
    count: columns[0].length,
    row: (k) => columns.map((column) => column[k]),
  };
}
