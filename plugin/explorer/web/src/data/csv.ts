// Tables as CSV, quoted and checked as the command's are (write-delimited.c).
import { isMissingWord } from "./format";

type Cell = string | number;

export interface Sheet {
  titles: string[];
  count: number;
  row(index: number): Cell[];
}

const quoted = (text: string) => `"${text.replaceAll('"', '""')}"`;

/** A spreadsheet keeps this many digits of a number. */
const EXACT_DIGITS = 15;
const MONTHS =
  "january february march april may june july august september october november december".split(
    " ",
  );

/** Such as SEPT2, 4-Oct and 1/2. */
function passesForDate(text: string): boolean {
  const [, first, last] = /^([a-z]{3,})[-/ ]?\d{1,4}$|^\d\d?[-/ ]?([a-z]{3,})$/i.exec(text) ?? [];
  const word = (first ?? last)?.toLowerCase();
  return word
    ? MONTHS.some((month) => month.startsWith(word))
    : /^\d\d?([-/]\d\d?){1,2}$/.test(text);
}

/** Whether a spreadsheet would alter the text, even in quotes. It would run a formula, write a
 * number or a truth value in its own way, and make a date of whatever it can. */
function spreadsheetsChange(text: string): boolean {
  if (/^-?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text))
    return (
      !/^(?!-0$)-?(0|[1-9]\d*)(\.\d*[1-9])?$/.test(text) ||
      text.replace(/[-.]/g, "").length > EXACT_DIGITS
    );
  if (/^(true|false)$/i.test(text)) return text !== text.toUpperCase();
  return /^[=+@-]./s.test(text) || passesForDate(text);
}

/** All but plain whole numbers and words are quoted, which tells careful readers that it is text. */
function field(text: string): string {
  const plain = /^(0|[1-9]\d{0,14}|[A-Za-z]\w*)?$/.test(text) && !isMissingWord(text);
  return plain ? text : quoted(text);
}

export interface Csv {
  file: Blob;
  /** The first few texts that a spreadsheet would alter. */
  misread: string[];
}

/** For a spreadsheet, such a text becomes a formula: ="007" shows as 007, and runs nothing. */
export function toCsv({ titles, count, row }: Sheet, forSpreadsheet: boolean): Csv {
  const EXAMPLES = 3;
  const misread = new Set<string>();
  const write = (value: Cell) => {
    if (typeof value === "number") return Number.isFinite(value) ? String(value) : "";
    if (!spreadsheetsChange(value)) return field(value);
    if (misread.size < EXAMPLES) misread.add(value);
    return forSpreadsheet ? quoted(`=${quoted(value)}`) : field(value);
  };
  const line = (values: Cell[]) => `${values.map(write).join(",")}\n`;
  const header = line(titles);
  const rows = Array.from({ length: count }, (_, k) => line(row(k)));
  // Excel takes a file for UTF-8 only if it starts with the byte order mark.
  const mark = forSpreadsheet ? "\ufeff" : "";
  return {
    file: new Blob([mark, header, rows.join("")], { type: "text/csv" }),
    misread: [...misread],
  };
}
