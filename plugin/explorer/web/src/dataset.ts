// A result as the server packs it (see payload.h), unpacked.

export interface Option {
  name: string;
  help: string;
  type: "boolean" | "text" | "list" | "choice" | "integer" | "number";
  choices?: string[];
  default: string | null;
  value: string | null;
}

export interface Summary {
  kind?: string;
  vertices: number;
  dim: number;
  positive: number;
  eigenvalues: number[];
  spectrum?: number[];
  noise_levels?: number[];
  warnings: string[];
  statistic?: number;
  p_value?: number;
  alpha?: number;
  null_sample?: number[];
}

export type Values = ArrayLike<number> | string[];

export interface Column {
  name: string;
  fromInput: boolean;
  isFlag: boolean;
  values: Values;
}

export interface Dataset {
  count: number;
  summary: Summary;
  text: string;
  command: string[];
  options: Option[];
  directed: boolean;
  compared: boolean;
  names: string[];
  /** One matrix for each plot: the embedding, its out and in positions, or the two graphs. */
  layers: { title: string; positions: Float32Array }[];
  columns: Column[];
}

interface Packed {
  name: string;
  role: string;
  type: "float32" | "float64" | "int32" | "boolean" | "text";
  offset: number;
  size: number;
}

function unpack(buffer: ArrayBuffer) {
  const length = new DataView(buffer).getUint32(0, true);
  const header = JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, 4, length)));
  const start = Math.ceil((4 + length) / 8) * 8;
  const read = ({ type, offset, size }: Packed): Values => {
    const bytes = new Uint8Array(buffer, start + offset, size);
    if (type === "text")
      return new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes).split("\0").slice(0, -1);
    if (type === "boolean") return bytes;
    const Typed = { float32: Float32Array, float64: Float64Array, int32: Int32Array }[type];
    return new Typed(buffer, start + offset, size / Typed.BYTES_PER_ELEMENT);
  };
  return {
    header,
    arrays: (header.arrays as Packed[]).map((each) => ({ ...each, values: read(each) })),
  };
}

export function decodeResult(buffer: ArrayBuffer): Dataset {
  const { header, arrays } = unpack(buffer);
  const compared = header.operation.name === "test";
  const titles = compared
    ? ["Graph A", "Graph B"]
    : header.directed
      ? ["Out positions", "In positions"]
      : [""];
  const names = arrays[0].values as string[];
  const repeatsNames = (values: Values) => names.every((name, vertex) => name === values[vertex]);
  return {
    ...header,
    count: names.length,
    options: header.operation.options,
    compared,
    names,
    layers: arrays
      .filter((each) => each.type === "float32")
      .map((each, k) => ({ title: titles[k], positions: each.values })),
    columns: arrays
      .filter((each) => each.type !== "float32" && !repeatsNames(each.values))
      .map((each) => ({
        name: each.name,
        fromInput: each.role === "attribute",
        isFlag: each.type === "boolean",
        values: each.values,
      })),
  };
}

/** For each input graph, the two ends of each edge; -1 is a vertex that is not shown. */
export function decodeEdges(buffer: ArrayBuffer): Int32Array[] {
  return unpack(buffer).arrays.map((each) => each.values as Int32Array);
}

/** A column that the operation made. */
export function ownColumn(data: Dataset, name: string): ArrayLike<number> {
  return (data.columns.find((each) => each.name === name && !each.fromInput)?.values ??
    []) as ArrayLike<number>;
}

export function show(value: number | string): string {
  if (typeof value === "string") return value;
  if (Number.isNaN(value)) return "";
  return Number.isInteger(value) ? String(value) : String(Number(value.toPrecision(3)));
}

export function cell(column: Column, vertex: number): string {
  return column.isFlag ? (column.values[vertex] ? "yes" : "no") : show(column.values[vertex]);
}

export const counted = (count: number) => count.toLocaleString("en");
