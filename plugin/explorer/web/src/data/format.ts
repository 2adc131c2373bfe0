// Numbers and names as the page writes them.

export const counted = (count: number) => count.toLocaleString("en");

/** "1 vertex" or "2 vertices". */
export const countOf = (count: number, one: string, many: string) =>
  `${counted(count)} ${count === 1 ? one : many}`;

/** Sums of decimals are right to about so many digits. */
const SOUND_DIGITS = 13;
/** A number that ends within so many digits was written so, and not computed. */
const WRITTEN_DIGITS = 10;

/** A number to as few digits as keep it from reading as another. Whole numbers and short decimals
 * stay as they are. The others keep three digits, and more if they would pass for a whole number or
 * a round one, as 0.05001 would for 0.05. */
function rounded(value: number): number {
  if (Number.isInteger(value) || !Number.isFinite(value)) return value;
  const to = (digits: number) => Number(value.toPrecision(digits));
  const sound = to(SOUND_DIGITS);
  if (to(WRITTEN_DIGITS) === sound) return sound;
  for (let digits = 3; digits < SOUND_DIGITS; digits++)
    if (!Number.isInteger(to(digits)) && to(digits) !== to(1)) return to(digits);
  return sound;
}

/** A statistic, or any other value. NaN is blank. */
export function show(value: number | string): string {
  return typeof value === "string" ? value : asGiven(rounded(value));
}

/** A value of the input, with all its digits. NaN is blank. */
export const asGiven = (value: number | string) => (Number.isNaN(value) ? "" : String(value));

/** A count or a weight. */
export const amount = (value: number) =>
  Math.abs(value) >= 1000
    ? rounded(value).toLocaleString("en", { maximumFractionDigits: SOUND_DIGITS })
    : show(value);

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
