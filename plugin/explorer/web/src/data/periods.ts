// The periods of a series under names that people can read. The command calls a period by its first
// moment, in the file's own numbers if the times are numbers.
import type { Dataset } from "./dataset";

export interface PeriodNames {
  names: string[];
  /** What a reader must know about them, or "". */
  remark: string;
}

const [MINUTE, HOUR, DAY, WEEK] = [60, 3600, 86400, 604800];
const SECONDS: Record<string, number> = {
  second: 1,
  minute: MINUTE,
  hour: HOUR,
  day: DAY,
  week: WEEK,
};

const PER_SECOND = { seconds: 1, milliseconds: 1e3, microseconds: 1e6, nanoseconds: 1e9 };

/** In seconds, from 1973 to 2096. The reader takes such numbers for Unix times too. */
const [FIRST_UNIX, LAST_UNIX] = [1e8, 4e9];

/** Dates, with as much of the time of day as any of them needs. */
function asDates(moments: number[]): PeriodNames {
  const isWhole = (unit: number) => moments.every((each) => each % (1000 * unit) === 0);
  const length = isWhole(DAY) ? 10 : isWhole(MINUTE) ? 16 : isWhole(1) ? 19 : 23;
  return {
    names: moments.map((each) => new Date(each).toISOString().slice(0, length).replace("T", " ")),
    remark: isWhole(DAY) ? "" : "Times are in UTC",
  };
}

/** Such as "1 d 8 h". */
function asDuration(seconds: number): string {
  const counts = [
    seconds / DAY,
    (seconds % DAY) / HOUR,
    (seconds % HOUR) / MINUTE,
    seconds % MINUTE,
  ];
  const parts = ["d", "h", "min", "s"].flatMap((unit, k) =>
    counts[k] >= 1 ? [`${Math.floor(counts[k])} ${unit}`] : [],
  );
  return parts.join(" ") || "0";
}

function nameAll({ subject, titles, options, command }: Dataset): PeriodNames {
  const asTheyAre = { names: titles, remark: "" };
  const every = options.find(({ name }) => name === "every")?.value;
  if (subject !== "series" || !every) return asTheyAre;
  if (titles.some((title) => title.endsWith("Z"))) return asDates(titles.map(Date.parse));
  const numbers = titles.map(Number);
  if (!numbers.every(Number.isFinite)) return asTheyAre;

  // With a unit of time, numbers remain only where the times have no calendar.
  const [, count, unit] = /^([\d.]*)\s*([a-z]*?)s?$/.exec(every.trim().toLowerCase()) ?? [];
  if (SECONDS[unit]) {
    const length = Number(count || 1) * SECONDS[unit];
    const first = Math.round(numbers[0] / (numbers[1] - numbers[0])) * length;
    const start = first >= 0 && first < WEEK ? first : 0;
    return {
      names: titles.map((_, k) => asDuration(start + k * length)),
      remark: start === first ? "" : "Times count from the first period",
    };
  }
  const form = command.includes("--times") ? command[command.indexOf("--times") + 1] : "auto";
  const isUnix = (each: number) => each >= FIRST_UNIX && each <= LAST_UNIX;
  for (const [word, perSecond] of Object.entries(PER_SECOND)) {
    const seconds = numbers.map((each) => each / perSecond);
    const moments = seconds.map((each) => Math.round(1000 * each));
    const isMeant = form === word || (form === "auto" && seconds.every(isUnix));
    if (isMeant && moments.every((each) => new Date(each).getFullYear() < 10000))
      return asDates(moments);
  }
  return asTheyAre;
}

const named = new WeakMap<Dataset, PeriodNames>();

/** For anything but a series that --every has cut, they are the graphs' titles. */
export function periodNames(data: Dataset): PeriodNames {
  if (!named.has(data)) named.set(data, nameAll(data));
  return named.get(data) as PeriodNames;
}
