// Some vertices as a table of text, quoted as the command quotes it (write-delimited.c).
import { type Dataset, coordinateTitles } from "./dataset";
import { isMissingWord } from "./format";

const quoted = (text: string) => `"${text.replaceAll('"', '""')}"`;

/** A formula, or digits that would lose a leading zero or their last places. Quotes stop neither. */
const spreadsheetsChange = (text: string) => /^[=+@-]\d*\D|^(0\d+|\d{16,})$/.test(text);

/** All but plain whole numbers and words are quoted, which tells careful readers that it is text. */
function field(text: string): string {
  const plain = /^(0|[1-9]\d{0,14}|[A-Za-z]\w*)$/.test(text) && !isMissingWord(text);
  return plain ? text : quoted(text);
}

/** The formula ="007" shows as the text 007, and runs nothing. */
const guardedField = (text: string) =>
  spreadsheetsChange(text) ? quoted(`=${quoted(text)}`) : field(text);

export interface Csv {
  file: Blob;
  /** The first text that a spreadsheet would misread, unless the file is for one. */
  misread?: string;
}

export function toCsv(data: Dataset, vertices: ArrayLike<number>, forSpreadsheet: boolean): Csv {
  const { dim } = data.summary;
  let misread: string | undefined;
  const write = (value: string | number) => {
    if (typeof value === "number") return Number.isFinite(value) ? String(value) : "";
    if (forSpreadsheet) return guardedField(value);
    if (spreadsheetsChange(value)) misread ??= value;
    return field(value);
  };
  const coordinates = (vertex: number) =>
    [
      ...(data.map ? [data.map.x[vertex], data.map.y[vertex]] : []),
      ...data.layers.flatMap((each) => [
        ...each.positions.subarray(vertex * dim, (vertex + 1) * dim),
      ]),
    ].map((value) => Number(value.toPrecision(7)));
  const line = (values: (string | number)[]) => `${values.map(write).join(",")}\n`;
  const header = line([
    "name",
    ...data.columns.map((each) => each.name),
    ...coordinateTitles(data),
  ]);
  const rows = Array.from(vertices, (vertex) =>
    line([
      data.names[vertex],
      ...data.columns.map((column) => column.values[vertex]),
      ...coordinates(vertex),
    ]),
  );
  // Excel takes a file for UTF-8 only if it starts with the byte order mark.
  const mark = forSpreadsheet ? "\ufeff" : "";
  return { file: new Blob([mark, header, rows.join("")], { type: "text/csv" }), misread };
}
