// The style sheet's colours, for drawing on a canvas.

const NAMES = [
  "plot",
  "panel",
  "text",
  "soft",
  "line",
  "faded",
  "accent",
  "mark",
  "path",
  "gained",
  "lost",
] as const;

export type Theme = Record<(typeof NAMES)[number], string>;

export const fontOf = (size: number, weight = 400) => `${weight} ${size}px system-ui, sans-serif`;

export function readTheme(): Theme {
  const style = getComputedStyle(document.documentElement);
  return Object.fromEntries(
    NAMES.map((name) => [name, style.getPropertyValue(`--${name}`).trim()]),
  ) as Theme;
}
