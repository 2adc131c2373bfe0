// Numbers and names as the page writes them.

export const counted = (count: number) => count.toLocaleString("en");

/** "1 vertex" or "2 vertices". */
export const countOf = (count: number, one: string, many: string) =>
  `${counted(count)} ${count === 1 ? one : many}`;

/** Whole numbers stay whole, and the others get three digits. NaN is blank. */
export function show(value: number | string): string {
  if (typeof value === "string") return value;
  if (Number.isNaN(value)) return "";
  return Number.isInteger(value) ? String(value) : String(Number(value.toPrecision(3)));
}

/** A count or a weight. */
export const amount = (value: number) =>
  Math.abs(value) >= 100 ? counted(Math.round(value)) : show(value);

export function percent(share: number): string {
  if (share > 0 && share < 0.005) return "<1%";
  return share < 1 && share >= 0.995 ? ">99%" : `${counted(Math.round(100 * share))}%`;
}

/** Such as "+20%". Signed weights have no ratio, so they give their difference. */
export function changeOf(before: number, after: number): string {
  if (before === 0) return "new";
  const size =
    before > 0 && after >= 0
      ? percent(Math.abs(after / before - 1))
      : amount(Math.abs(after - before));
  return `${after > before ? "+" : "−"}${size}`;
}

/** The words that R, pandas and others write for a missing value. */
export const isMissingWord = (text: string) => /^(NA|NaN|nan|None|NULL|null)$/.test(text);

export const isNumeric = (text: string) => /^-?[\d.]+$/.test(text);

export const shortened = (text: string, most: number) =>
  text.length <= most
    ? text
    : `${[...text]
        .slice(0, most - 1)
        .join("")
        .trimEnd()}…`;
