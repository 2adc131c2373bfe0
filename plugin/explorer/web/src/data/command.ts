// The command line that gives the same answer as the page's form.
import type { Dataset, Option } from "./dataset";

/** The options that differ from their defaults, by name. */
export type Settings = Record<string, string>;

const quote = (word: string) =>
  /^[\w./:,=+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

/** The form parts a table's cells by tabs. Quotes leave the reader no doubt about the separator. */
const csvRow = (row: string) =>
  row
    .split("\t")
    .map((cell) => (/^[\w.-]*$/.test(cell) ? cell : `"${cell.replaceAll('"', '""')}"`))
    .join(",");

/** A list that no file holds is written out, for the shell to pass as a file. */
function spelledOut(option: Option, value: string): string {
  const rows = value.split("\n").map((row) => ("table" in option ? csvRow(row) : row));
  return `<(printf '%s\\n' ${rows.map(quote).join(" ")})`;
}

function flagOf(data: Dataset, option: Option, value: string): string {
  const flag = `--${option.name}`;
  if (option.type === "boolean") return value === "true" ? flag : `${flag}=false`;
  if (option.type !== "list") return `${flag} ${quote(value)}`;
  const file = value === tidied(option, option.value ?? "") && data.files[option.name];
  return `${flag} ${file ? quote(file) : spelledOut(option, value)}`;
}

/** A table may start or end with an empty cell. */
const tidied = (option: Option, value: string) =>
  option.type === "list" && value.trim() ? value.replace(/^\n+|\n+$/g, "") : value.trim();

/** What the fields ask for. An option that was given means something even at its default, as
 * --max-dim does for features. */
export function settingsOf(options: Option[], fields: Settings): Settings {
  return Object.fromEntries(
    options.flatMap((option) => {
      const value = tidied(option, fields[option.name]);
      const isMeant = value !== option.default || (option.given && value === option.value);
      return value && isMeant ? [[option.name, value]] : [];
    }),
  );
}

export function commandOf(data: Dataset, options: Option[], settings: Settings): string {
  // Only the explorer has --communities.
  const words = "communities" in settings ? data.command.with(1, "explore") : data.command;
  const flags = options.flatMap((option) =>
    option.name in settings ? [flagOf(data, option, settings[option.name])] : [],
  );
  return [...words.map(quote), ...flags].join(" ");
}
