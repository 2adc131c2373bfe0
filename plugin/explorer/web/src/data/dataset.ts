// A result with its map, from their payloads; see payload.h.
import { asGiven, isMissingWord, isNumeric, show } from "./format";
import { type Unpacked, type Values, unpack } from "./payload";
import { periodNames } from "./periods";
import { type PredictionSummary, type Summary, withHalves } from "./summary";
import { type Tables, finderOf, tablesOf } from "./tables";

export interface Option {
  name: string;
  help: string;
  type: "boolean" | "text" | "list" | "choice" | "integer" | "number";
  choices?: string[];
  output?: boolean;
  given?: boolean;
  default: string | null;
  value: string | null;
}

export interface Column {
  /** No two columns have the same. */
  name: string;
  fromInput: boolean;
  isFlag: boolean;
  /** Only for a column that numbers communities from 1: what the vertices of 0 are called. */
  ungrouped?: string;
  /** Its colours span at least this, so that a narrow range of values does not seem wide. */
  span?: [number, number];
  values: Values;
}

export interface Prediction {
  predicted: Column;
  /** One less the probability of the predicted label. */
  doubt: Column;
  /** Absent if the predictions came with the labels. */
  run?: { summary: PredictionSummary; tables: Tables };
}

export interface Points {
  x: Float32Array;
  y: Float32Array;
}

export interface Graph {
  /** The two ends of each edge; -1 is a vertex that is not shown. */
  ends: Int32Array;
  weights?: Float64Array;
}

export interface Dataset {
  /** What is shown. It is the "view" that the operation declares. */
  subject: "graph" | "pair" | "groups" | "series";
  /** Of the run. */
  version: number;
  count: number;
  summary: Summary;
  text: string;
  notes: string[];
  command: string[];
  options: Option[];
  /** The files behind the options that are lists. */
  files: Record<string, string>;
  directed: boolean;
  /** Of the graphs. */
  titles: string[];
  names: string[];
  columns: Column[];
  /** The strength of each vertex, or else its degree. */
  importance: Column;
  community?: Column;
  /** The value of --communities. */
  communitiesOption: string;
  map?: Points;
  apart?: ArrayLike<number>;
  /** Of a two-mode graph: whether each vertex is on the right. The sides may share names. */
  onRight?: ArrayLike<number>;
  /** What the left and the right side are called. */
  sideTitles: [string, string];
  /** The embedding, its out and in positions, or those of the two graphs. */
  layers: { title: string; prefix: string; positions: Float32Array }[];
  /** The operation's. */
  tables: Tables;
  /** Those of cluster, if the communities are from that. */
  clustering?: { tables: Tables; level: number };
  prediction?: Prediction;
  /** The columns of a series' table. */
  periods: Record<string, ArrayLike<number>>;
}

type ResultHeader = Pick<
  Dataset,
  "version" | "summary" | "text" | "command" | "files" | "directed"
> & {
  operation: { view: Dataset["subject"]; options: Option[] };
};
type MapHeader = {
  titles: string[];
  notes: string[];
  communities: string;
  clustering?: { level: number };
  prediction?: PredictionSummary;
};

/** Makes a title unlike those taken, as the command does, and takes it. */
function claim(title: string, taken: Set<string>): string {
  while (taken.has(title)) title += "_input";
  taken.add(title);
  return title;
}

const isBlank = (value: number | string) => value === "" || Number.isNaN(value);

/** A test gives the second graph's values of "x" as "x_b". Where the two agree they become one. */
function mergeTwins(arrays: Unpacked[]): Unpacked[] {
  const merged = new Set<Unpacked>();
  for (const own of arrays.filter((each) => each.role === "attribute")) {
    const twin = arrays.find((each) => each.name === `${own.name}_b` && each.type === own.type);
    const [a, b] = [own.values, twin?.values] as string[][];
    if (!twin || a.some((value, k) => value !== b[k] && !isBlank(value) && !isBlank(b[k])))
      continue;
    own.values = a.map((value, k) => (isBlank(value) ? b[k] : value));
    merged.add(twin);
  }
  return arrays.filter((each) => !merged.has(each));
}

/** Numbers that are text only because some are written "NA" become numbers again. A final zero, as
 * in 1.10, may belong to a code, so it is allowed only where type_of() in read/labels.c allows it. */
function withMissingNumbers(values: Values): Values {
  const texts = values as string[];
  const isGap = (text: string) => text === "" || isMissingWord(text);
  const isWord = (text: string) => !isGap(text) && Number.isNaN(Number(text));
  if (typeof texts[0] !== "string" || texts.some(isWord) || !texts.some(isMissingWord))
    return values;
  const spellings = [...new Set(texts)].filter((text) => !isGap(text));
  const numbers = spellings.map(Number);
  const measured = numbers.length >= 20 || numbers.some((each) => each < 0 || each >= 1000);
  const isNumber = (text: string, k: number) =>
    String(numbers[k]) === text || (measured && /^-?(0|[1-9]\d{0,14})\.\d*0$/.test(text));
  if (!spellings.every(isNumber) || new Set(numbers).size < numbers.length) return values;
  return Float64Array.from(texts, (text) => (isGap(text) ? NaN : Number(text)));
}

function pointsOf(pairs: ArrayLike<number>): Points {
  const [x, y] = [0, 1].map(() => new Float32Array(pairs.length / 2));
  for (let k = 0; k < x.length; k++) {
    x[k] = pairs[2 * k];
    y[k] = pairs[2 * k + 1];
  }
  return { x, y };
}

/** The titles of the coordinates in a table: those of the map, and then those of each layer. */
export function coordinateTitles({
  map,
  layers,
  summary,
}: Pick<Dataset, "map" | "layers" | "summary">) {
  return [
    ...(map ? ["map1", "map2"] : []),
    ...layers.flatMap(({ prefix }) =>
      Array.from({ length: summary.dim }, (_, c) => prefix + (c + 1)),
    ),
  ];
}

/** The titles of the file's two columns, if they tell the sides apart by more than direction. */
function sideTitlesOf({ read }: Summary): [string, string] {
  const titles = read?.[0]?.side_titles;
  const telling = titles?.[1] && titles[0] !== titles[1] && !/^(source|from)$/i.test(titles[0]);
  return telling ? titles : ["left", "right"];
}

/** A series has a score and an adjusted p-value for each vertex at each change point. */
function scoresOf(tables: Tables): Unpacked[] {
  const scores = tables("scores");
  return scores.titles
    .filter((name) => /^(score|p_adjusted)_\d+$/.test(name))
    .map((name) => ({ name, role: "column", type: "float64", values: scores.numbers(name) }));
}

/** The predictions among some columns, if those are classify's. A known label is no prediction, so
 * it has no doubt. */
function guessesOf(columns: { name: string; values: Values }[]) {
  const [predicted, chances, known] = ["predicted", "probability", "known"].map(
    (name) => columns.find((each) => each.name === name)?.values,
  );
  if (!predicted || typeof chances?.[0] !== "number") return undefined;
  const doubt = Float64Array.from(chances as ArrayLike<number>, (chance, vertex) =>
    Number(known?.[vertex]) ? NaN : 1 - chance,
  );
  return { predicted, doubt };
}

export function decode(resultBuffer: ArrayBuffer, mapBuffer: ArrayBuffer): Dataset {
  const { header, arrays } = unpack<ResultHeader>(resultBuffer);
  const { header: about, arrays: extras } = unpack<MapHeader>(mapBuffer);
  const extra = (role: string) =>
    extras.find((each) => each.role === role)?.values as ArrayLike<number> | undefined;
  const subject = header.operation.view;
  const names = arrays[0].values as string[];
  const layerTitles =
    subject === "pair" ? about.titles : header.directed ? ["Out positions", "In positions"] : [""];
  const layers = arrays
    .filter((each) => each.type === "float32" && each.role === "column")
    .map((each, k) => ({
      title: layerTitles[k],
      prefix: each.name,
      positions: each.values as Float32Array,
    }));
  const points = extra("points");
  const map = points && pointsOf(points);

  const taken = new Set(["name", ...coordinateTitles({ map, layers, summary: header.summary })]);
  const own = (name: string, values?: Values): Column | undefined =>
    values && { name: claim(name, taken), fromInput: false, isFlag: false, values };
  const community = own("community", extra("communities"));
  if (community) community.ungrouped = "no community";
  const degree = own("degree", arrays[1].values) as Column;
  const strength = own("strength", extra("strengths"));
  const sides = extra("sides");
  const sideTitles = sideTitlesOf(header.summary);
  const side = own("side", sides && Array.from(sides, (right) => sideTitles[right]));
  const find = finderOf(names, sides);
  const tables = tablesOf(arrays, find);
  const periods = tables("periods");
  const given = [...scoresOf(tables), ...arrays.slice(2)].filter(
    ({ role, type }) => (role === "column" || role === "attribute") && type !== "float32",
  );
  const others = (subject === "pair" ? mergeTwins(given) : given)
    .filter((each) => each.role === "attribute" || !taken.has(each.name))
    // Without a subsample, every vertex counts as sampled.
    .filter(
      (each) =>
        each.role === "attribute" ||
        each.name !== "sampled" ||
        (each.values as Uint8Array).includes(0),
    )
    .filter((each) => names.some((name, vertex) => name !== String(each.values[vertex])))
    .map((each) => ({
      name: claim(each.name, taken),
      fromInput: each.role === "attribute",
      isFlag: each.type === "boolean",
      values: withMissingNumbers(each.values),
    }));

  const steps = tablesOf(extras, find);
  const run = about.prediction?.unlabelled
    ? { summary: about.prediction, tables: steps }
    : undefined;
  const guesses = guessesOf(run ? extras.filter((each) => each.role === "prediction") : others);
  const prediction = guesses && {
    predicted: (run
      ? own("predicted", guesses.predicted)
      : others.find((each) => each.name === "predicted")) as Column,
    doubt: { ...(own("doubt", guesses.doubt) as Column), span: [0, 0.5] as [number, number] },
    run,
  };
  const predictions = prediction ? [...(run ? [prediction.predicted] : []), prediction.doubt] : [];
  const notes = new Set([
    ...about.notes,
    ...header.summary.warnings,
    ...(run?.summary.warnings ?? []),
  ]);

  return {
    ...header,
    summary: withHalves(header.summary),
    subject,
    count: names.length,
    options: header.operation.options,
    titles: about.titles,
    // The test calls its graphs A and B.
    notes: [...notes].map((note) =>
      note.replace(/^([AB]): /, (_, graph) => `${about.titles["AB".indexOf(graph)]}: `),
    ),
    communitiesOption: about.communities,
    names,
    columns: [community, degree, strength, side, ...others, ...predictions].filter(
      (each) => each !== undefined,
    ),
    importance: strength ?? degree,
    community,
    map,
    apart: extra("apart"),
    onRight: sides,
    sideTitles,
    layers,
    tables,
    clustering: about.clustering && {
      tables: steps,
      level: about.clustering.level,
    },
    prediction,
    periods: Object.fromEntries(periods.titles.map((title) => [title, periods.numbers(title)])),
  };
}

export function decodeGraphs(edges: ArrayBuffer, weights: ArrayBuffer): Graph[] {
  const all = unpack(weights).arrays;
  return unpack(edges).arrays.map((each, k) => ({
    ends: each.values as Int32Array,
    weights: all[k]?.values as Float64Array | undefined,
  }));
}

/** A column of numbers that the operation made, or an empty one. */
export function ownColumn(data: Dataset, name: string): ArrayLike<number> {
  return (data.columns.find((each) => each.name === name && !each.fromInput)?.values ??
    []) as ArrayLike<number>;
}

/** A bare number could be taken for a vertex. */
export function graphTitle(data: Dataset, graph: number): string {
  const titles = periodNames(data).names;
  const kind = data.subject === "series" ? "period" : "graph";
  return isNumeric(titles[graph]) ? `${kind} ${titles[graph]}` : titles[graph];
}

/** Whether ties between groups run from one to the other: along arcs, or from left to right. */
export const hasOrderedTies = (data: Dataset) => data.directed || data.onRight !== undefined;

export const isRanked = ({ options }: Dataset) =>
  options.some(({ name, value }) => name === "transform" && value === "rank");

export const importanceOf = (data: Dataset) => data.importance.values as ArrayLike<number>;

export function cell(column: Column, vertex: number): string {
  if (column.isFlag) return column.values[vertex] ? "yes" : "no";
  return (column.fromInput ? asGiven : show)(column.values[vertex]);
}

/** Some vertices spread evenly, for choosing axes and columns. Drawing never samples. */
export function probes(count: number): number[] {
  const size = Math.min(count, 8000); // which gives a share to about one part in a hundred
  return Array.from({ length: size }, (_, k) => Math.floor((k * count) / size));
}
