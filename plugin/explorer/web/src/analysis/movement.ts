// Where a vertex lies in some of the graphs, on the map of them all.
//
// This is the paper's predictive step on the map. A vertex moves by as much as the mean place of
// its neighbours in those graphs differs from that of its neighbours in all. The move is shrunk as
// if the vertex had one more edge that pulled nowhere, so that a single edge does not throw it.
import type { Graph, Points } from "../data/dataset";
import { type Extent, type Place, extentOf } from "./places";
import { type Side, forEdges, forEdgesAt } from "./ties";

/** For each vertex, its positive weight, and the weighted sum of its neighbours' places. */
interface Pulls {
  x: Float64Array;
  y: Float64Array;
  weight: Float64Array;
  edges: number;
}

function pullsOf(map: Points, side: Side): Pulls {
  const [x, y, weight] = [0, 1, 2].map(() => new Float64Array(map.x.length));
  let edges = 0;
  const pull = (vertex: number, other: number, by: number) => {
    x[vertex] += by * map.x[other];
    y[vertex] += by * map.y[other];
    weight[vertex] += by;
  };
  forEdges(side, (from, to, by) => {
    if (by <= 0) return;
    pull(from, to, by);
    pull(to, from, by);
    edges++;
  });
  return { x, y, weight, edges };
}

/** Keeps a vertex a little inside the plot, wherever it is pulled. */
function within(least: number, most: number, value: number): number {
  const margin = 0.015 * (most - least);
  return Math.max(least + margin, Math.min(most - margin, value));
}

export class Movement {
  private readonly extent: Extent;
  private readonly pooled: Pulls;
  private readonly meanWeight: number;

  constructor(
    private readonly map: Points,
    private readonly graphs: Graph[],
  ) {
    this.extent = extentOf([map]);
    this.pooled = pullsOf(map, { title: "", graphs });
    const total = (this.pooled.weight.reduce((sum, each) => sum + each, 0) * graphs.length) / 2;
    this.meanWeight = total / this.pooled.edges;
  }

  private place(vertex: number, x: number, y: number, weight: number, graphs: number): Place {
    const { map, pooled } = this;
    if (weight === 0) return [map.x[vertex], map.y[vertex]];
    const [share, damped] = [weight / pooled.weight[vertex], weight + this.meanWeight / graphs];
    const [left, right, bottom, top] = this.extent;
    return [
      within(left, right, map.x[vertex] + (x - share * pooled.x[vertex]) / damped),
      within(bottom, top, map.y[vertex] + (y - share * pooled.y[vertex]) / damped),
    ];
  }

  /** Every vertex's place on one side, and whether it has an edge there. */
  on(side: Side): Points & { active: Uint8Array } {
    const pulls = pullsOf(this.map, side);
    const [x, y] = [this.map.x.slice(), this.map.y.slice()];
    for (let k = 0; k < x.length; k++)
      [x[k], y[k]] = this.place(k, pulls.x[k], pulls.y[k], pulls.weight[k], side.graphs.length);
    const active = new Uint8Array(x.length);
    forEdges(side, (from, to) => (active[from] = active[to] = 1));
    return { x, y, active };
  }

  /** One vertex's place in each graph, or null where it has no edge. */
  path(vertex: number): (Place | null)[] {
    return this.graphs.map(({ ends, weights }) => {
      let [x, y, weight] = [0, 0, 0];
      forEdgesAt(ends, vertex, (edge, other) => {
        const by = Math.max(0, weights?.[edge] ?? 1);
        x += by * this.map.x[other];
        y += by * this.map.y[other];
        weight += by;
      });
      return weight > 0 ? this.place(vertex, x, y, weight, 1) : null;
    });
  }
}
