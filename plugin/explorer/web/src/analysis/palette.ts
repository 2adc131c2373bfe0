// Colours that can be told apart, as many as are needed.
import { hcl, lab } from "d3-color";

export const GREY = "#9aa0a6";

// Okabe and Ito's, which are made to be told apart with colour blindness, and then six more.
const chosen = [
  ...["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00"],
  ...["#7b4fd1", "#a6bd2a", "#b01e55", "#8a6234", "#f04fd8", "#3f7d1e"],
];

function difference(a: string, b: string): number {
  const [one, other] = [lab(a), lab(b)];
  return Math.hypot(one.l - other.l, one.a - other.a, one.b - other.b);
}

// They show on white and on black. Each keeps its distance from the nearest colour in use.
const candidates = [44, 54, 64, 74]
  .flatMap((lightness) =>
    [28, 45, 62, 80].flatMap((chroma) =>
      Array.from({ length: 36 }, (_, k) => hcl(10 * k, chroma, lightness)),
    ),
  )
  .filter((colour) => colour.displayable())
  .map((each) => each.formatHex())
  .map((colour) => ({
    colour,
    distance: Math.min(...[GREY, ...chosen].map((other) => difference(colour, other))),
  }));

/** For groups of graphs, which are seen beside the first few communities. */
export const groupPalette = (count: number) => palette(count + 6).slice(6);

/** Each further colour is the farthest from those before it (Glasbey and others 2007). */
export function palette(count: number): string[] {
  while (chosen.length < count) {
    const { colour } = candidates.reduce((a, b) => (b.distance > a.distance ? b : a));
    chosen.push(colour);
    for (const each of candidates)
      each.distance = Math.min(each.distance, difference(each.colour, colour));
  }
  return chosen.slice(0, count);
}
