// From d dimensions to the plane.
import { type Dataset, type Points, ownColumn, probes } from "../data/dataset";
import { boundsOf } from "./places";

/** What is done to the length of each row. The last two spread out the rows near the origin. */
export const LENGTHS = ["raw", "logarithmic", "normalised"] as const;

export interface Projection {
  lengths: (typeof LENGTHS)[number];
  /** A dimension from 0, or a principal component from -1 down, or DEGREE. */
  axes: [number, number];
}

/** The axis that shows the degree. It lies below those of the components. */
export const DEGREE = -9;
/** How many principal components are offered as axes. */
export const COMPONENTS = 3;

function rowScale(positions: Float32Array, dim: number, row: number): number {
  let square = 0;
  for (let c = row * dim; c < (row + 1) * dim; c++) square += positions[c] * positions[c];
  return square > 0 ? 1 / Math.sqrt(square) : 0;
}

/** The lengths of some rows that are not at the origin, in ascending order. */
function probedLengths(data: Dataset): Float64Array {
  const scales = data.layers.flatMap(({ positions }) =>
    probes(data.count).map((row) => rowScale(positions, data.summary.dim, row)),
  );
  return Float64Array.from(scales.filter(Boolean), (scale) => 1 / scale).sort();
}

type Scaling = (positions: Float32Array, row: number) => number;

/** The factor for each row. Logarithmic lengths are log(1 + length / median length). */
function scalingFor(data: Dataset, { lengths }: Projection): Scaling {
  const { dim } = data.summary;
  if (lengths === "raw") return () => 1;
  if (lengths === "normalised") return (positions, row) => rowScale(positions, dim, row);
  const sorted = probedLengths(data);
  const median = sorted[sorted.length >> 1] ?? 1;
  return (positions, row) => {
    const scale = rowScale(positions, dim, row);
    return scale && scale * Math.log1p(1 / (scale * median));
  };
}

const dot = (a: number[], b: number[]) => a.reduce((sum, value, k) => sum + value * b[k], 0);

function covariance(data: Dataset, scaling: Scaling): number[][] {
  const { dim } = data.summary;
  const sums = new Float64Array(dim * dim);
  const mean = new Float64Array(dim);
  let rows = 0;
  for (const { positions } of data.layers)
    for (const row of probes(data.count)) {
      const scale = scaling(positions, row);
      if (scale === 0) continue;
      rows++;
      for (let i = 0; i < dim; i++) {
        const value = scale * positions[row * dim + i];
        mean[i] += value;
        for (let j = 0; j < dim; j++) sums[i * dim + j] += value * scale * positions[row * dim + j];
      }
    }
  return Array.from(mean, (_, i) =>
    Array.from(mean, (_, j) => sums[i * dim + j] - (mean[i] * mean[j]) / Math.max(rows, 1)),
  );
}

/** The leading principal directions, by power iteration. */
function principalDirections(matrix: number[][]): number[][] {
  const found: number[][] = [];
  while (found.length < COMPONENTS) {
    let direction = matrix.map((_, k) => 1 / (1 + ((k + found.length) % matrix.length)));
    for (let step = 0; step < 200; step++) {
      let next = matrix.map((row) => dot(row, direction));
      for (const earlier of found) {
        const along = dot(next, earlier);
        next = next.map((value, k) => value - along * earlier[k]);
      }
      const length = Math.sqrt(dot(next, next)) || 1;
      direction = next.map((value) => value / length);
    }
    found.push(direction);
  }
  return found;
}

export interface Projected {
  layers: Points[];
  /** The share of the positions' variance that lies along the axes. */
  share: number;
  /** The vertices that are at the origin in every layer. They are moved below the rest. */
  unreached: Uint8Array;
}

function varianceShare(matrix: number[][], directions: number[][]): number {
  const total = matrix.reduce((sum, row, k) => sum + row[k], 0);
  const [first, second] = directions;
  // Two axes need not be orthogonal, so the second counts only for what it adds.
  const rest = second?.map((value, k) => value - dot(first, second) * first[k]);
  const along = (direction?: number[]) =>
    direction && dot(direction, direction) > 1e-9
      ? dot(
          direction,
          matrix.map((row) => dot(row, direction)),
        ) / dot(direction, direction)
      : 0;
  return total > 0 ? Math.min(1, (along(first) + along(rest)) / total) : 1;
}

/** Lays the marked vertices out in rows below all the others. */
function setApart(layers: Points[], marks: Uint8Array) {
  const [left, right, bottom, top] = boundsOf(layers, (vertex) => !marks[vertex]);
  const count = marks.reduce((sum, mark) => sum + mark, 0);
  const across = Math.max(60, Math.ceil(Math.sqrt(12 * count)));
  const [width, height] = [right - left || 1, top - bottom || 1];
  for (let vertex = 0, k = 0; vertex < marks.length; vertex++) {
    if (!marks[vertex]) continue;
    for (const { x, y } of layers) {
      x[vertex] = left + (width * (k % across)) / across;
      y[vertex] = bottom - height * (0.12 + Math.floor(k / across) / across);
    }
    k++;
  }
}

export function project(data: Dataset, projection: Projection): Projected {
  const { dim } = data.summary;
  const scaling = scalingFor(data, projection);
  const matrix = covariance(data, scaling);
  const principal = principalDirections(matrix);
  const directions = projection.axes.map((axis) =>
    axis === DEGREE ? null : axis < 0 ? principal[-1 - axis] : matrix.map((_, c) => +(c === axis)),
  );
  const layers = data.layers.map(({ positions }) => {
    const [x, y] = directions.map((direction) => {
      if (!direction) return Float32Array.from(ownColumn(data, "degree"));
      const out = new Float32Array(data.count);
      for (let row = 0; row < data.count; row++) {
        let sum = 0;
        for (let c = 0; c < dim; c++) sum += direction[c] * positions[row * dim + c];
        out[row] = sum * scaling(positions, row);
      }
      return out;
    });
    return { x, y };
  });
  const unreached = new Uint8Array(data.count).map((_, row) => +isUnreached(data, row));
  if (unreached.includes(1) && unreached.includes(0)) setApart(layers, unreached);
  const share = varianceShare(
    matrix,
    directions.filter((each) => each !== null),
  );
  return { layers, share, unreached };
}

export const isUnreached = ({ layers, summary }: Dataset, vertex: number) =>
  layers.length > 0 && layers.every((each) => rowScale(each.positions, summary.dim, vertex) === 0);

export function axisName(data: Dataset, axis: number): string {
  if (axis === DEGREE) return "degree";
  if (axis < 0) return `component ${-axis}`;
  return `x${axis + 1}${axis < data.summary.positive ? "" : " (negative)"}`;
}

export function axisTitle(data: Dataset, projection: Projection, axis: number): string {
  const scaled = axis !== DEGREE && projection.lengths !== "raw";
  return `${axis < 0 && axis !== DEGREE ? "principal " : ""}${axisName(data, axis)}${scaled ? `, ${projection.lengths} lengths` : ""}`;
}

/** With three dimensions or more, directions say more than lengths, which mostly follow degree. */
export function firstProjection(data: Dataset): Projection {
  const { dim } = data.summary;
  if (dim > 2) return { lengths: "normalised", axes: [-1, -2] };
  const sorted = probedLengths(data);
  const crowded = sorted[sorted.length - 1] > 10 * sorted[sorted.length >> 1];
  return { lengths: crowded ? "logarithmic" : "raw", axes: [0, dim > 1 ? 1 : DEGREE] };
}
