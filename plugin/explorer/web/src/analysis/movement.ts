// Where a vertex lies in some of the graphs, on the map of them all.
//
// It lies where its neighbours in those graphs are densest. Their mean would not do, as it falls
// between the communities that they belong to. A vertex keeps its own place on the map unless
// another is clearly better, so that chance does not move every vertex in every period.
import { sum } from "d3-array";
import type { Graph, Points } from "../data/dataset";
import { type Place, extentOf } from "./places";
import { type Side, forEdges, forEdgesAt } from "./ties";

/** How many times denser the neighbours must be at another place than at the vertex's own. */
const CLEARLY = 1.5;
/** The same for a distant place against the nearest good one. It is higher, as a vertex that is
 * tied to two communities alike would otherwise jump between them by chance. */
const FAR_BETTER = 2;
/** The density that a vertex's own place is credited with, as a share of one of its edges. */
const HOME = 0.25;
/** At most so many neighbours' places are tried, and the best is improved by so many steps. */
const [MOST_TRIED, STEPS] = [16, 3];

interface Neighbours {
  vertices: ArrayLike<number>;
  weights: ArrayLike<number>;
}

/** The distance within which vertices count as close: the median length of an edge, by weight. It
 * is capped, as most edges are long where they run between the communities. */
function reachOf(map: Points, graphs: Graph[]): number {
  const SAMPLE = 20000;
  const step = Math.ceil(sum(graphs, ({ ends }) => ends.length / 2) / SAMPLE);
  const sample: { length: number; weight: number }[] = [];
  let count = 0;
  forEdges({ title: "", graphs }, (from, to, weight) => {
    if (count++ % step === 0 && weight > 0)
      sample.push({ length: Math.hypot(map.x[from] - map.x[to], map.y[from] - map.y[to]), weight });
  });
  let rest = sum(sample, (each) => each.weight) / 2;
  const median = sample
    .sort((a, b) => a.length - b.length)
    .find((each) => (rest -= each.weight) <= 0);
  const [left, right, bottom, top] = extentOf([map]);
  return Math.min(median?.length || Infinity, 0.1 * Math.max(right - left, top - bottom));
}

/** One vertex's neighbours in some graphs together, by the edges of positive weight. */
function neighboursIn(graphs: Graph[], vertex: number): Neighbours {
  const neighbours = { vertices: [] as number[], weights: [] as number[] };
  for (const { ends, weights } of graphs)
    forEdgesAt(ends, vertex, (edge, other) => {
      const weight = weights?.[edge] ?? 1;
      if (weight <= 0) return;
      neighbours.vertices.push(other);
      neighbours.weights.push(weight);
    });
  return neighbours;
}

/** The same for every vertex of one graph. */
function indexNeighbours(graph: Graph, count: number): (vertex: number) => Neighbours {
  const forEnds = (visit: (vertex: number, other: number, weight: number) => void) =>
    forEdges({ title: "", graphs: [graph] }, (from, to, weight) => {
      if (weight <= 0) return;
      visit(from, to, weight);
      visit(to, from, weight);
    });
  const starts = new Uint32Array(count + 1);
  forEnds((vertex) => starts[vertex + 1]++);
  for (let k = 0; k < count; k++) starts[k + 1] += starts[k];
  const [vertices, weights] = [new Int32Array(starts[count]), new Float32Array(starts[count])];
  const next = starts.slice();
  forEnds((vertex, other, weight) => {
    vertices[next[vertex]] = other;
    weights[next[vertex]++] = weight;
  });
  return (vertex) => ({
    vertices: vertices.subarray(starts[vertex], starts[vertex + 1]),
    weights: weights.subarray(starts[vertex], starts[vertex + 1]),
  });
}

export class Movement {
  private readonly reach: number;

  constructor(
    private readonly map: Points,
    graphs: Graph[],
  ) {
    this.reach = reachOf(map, graphs);
  }

  /** The density of the neighbours at a place, and the mean of those near it: a step of mean shift
   * (Fukunaga and Hostetler 1975). */
  private around([x, y]: Place, { vertices, weights }: Neighbours) {
    const { map, reach } = this;
    let [density, sumX, sumY] = [0, 0, 0];
    for (let k = 0; k < vertices.length; k++) {
      const dx = map.x[vertices[k]] - x;
      const dy = map.y[vertices[k]] - y;
      const pull = weights[k] / (1 + (dx * dx + dy * dy) / (reach * reach)) ** 2;
      density += pull;
      sumX += pull * dx;
      sumY += pull * dy;
    }
    return { density, mean: [x + sumX / density, y + sumY / density] as Place };
  }

  private climb(start: Place, neighbours: Neighbours) {
    let found = this.around(start, neighbours);
    for (let step = 1; step < STEPS; step++) found = this.around(found.mean, neighbours);
    return found;
  }

  private among(vertex: number, neighbours: Neighbours): Place {
    const { map, reach } = this;
    const { vertices, weights } = neighbours;
    const home: Place = [map.x[vertex], map.y[vertex]];
    let [total, heaviest] = [0, 0];
    for (let k = 0; k < weights.length; k++) {
      total += weights[k];
      if (weights[k] > weights[heaviest]) heaviest = k;
    }
    const own = this.around(home, neighbours);
    const bar = CLEARLY * (own.density + (HOME * total) / weights.length);
    if (!(total > bar)) return home;

    const at = (k: number) => this.around([map.x[vertices[k]], map.y[vertices[k]]], neighbours);
    let best = at(heaviest);
    for (let k = 0; k < vertices.length; k += Math.ceil(vertices.length / MOST_TRIED)) {
      const tried = at(k);
      if (tried.density > best.density) best = tried;
    }
    best = this.climb(best.mean, neighbours);
    const nearest = this.climb(own.mean, neighbours);
    if (best.density <= FAR_BETTER * nearest.density) best = nearest;
    if (best.density <= bar) return home;
    // It stops a little short, or it would hide a lone neighbour.
    const [x, y] = best.mean;
    const short = Math.min(1, (0.2 * reach) / Math.hypot(home[0] - x, home[1] - y));
    return [x + short * (home[0] - x), y + short * (home[1] - y)];
  }

  /** One vertex's place in one graph, or nothing if it has no positive edge there. */
  placeIn(graph: Graph, vertex: number): Place | undefined {
    const neighbours = neighboursIn([graph], vertex);
    return neighbours.vertices.length > 0 ? this.among(vertex, neighbours) : undefined;
  }

  /** Its places on two sides, if each clearly suits its own side better than the other does. */
  moveOf(sides: Side[], vertex: number): [Place, Place] | undefined {
    const both = sides.map((side) => neighboursIn(side.graphs, vertex));
    const [from, to] = both.map((neighbours) => this.among(vertex, neighbours));
    const [before, after] = both.map(
      (neighbours) => this.around(to, neighbours).density / this.around(from, neighbours).density,
    );
    if (!(after / before > CLEARLY ** 2)) return undefined;
    // Its own place may be beside its neighbours, where an arrow would seem to point at nothing.
    const isHome = ([x, y]: Place) => x === this.map.x[vertex] && y === this.map.y[vertex];
    return [from, to].map((place, side) =>
      isHome(place) ? this.around(place, both[side]).mean : place,
    ) as [Place, Place];
  }

  /** Every vertex's place in one graph, and whether it has an edge there. */
  on(graph: Graph): Points & { active: Uint8Array } {
    const [x, y] = [this.map.x.slice(), this.map.y.slice()];
    const neighboursOf = indexNeighbours(graph, x.length);
    const active = new Uint8Array(x.length);
    forEdges({ title: "", graphs: [graph] }, (from, to) => (active[from] = active[to] = 1));
    for (let k = 0; k < x.length; k++) if (active[k]) [x[k], y[k]] = this.among(k, neighboursOf(k));
    return { x, y, active };
  }
}
