// Finding vertices: by name, and by importance.
import { type Dataset, importanceOf } from "../data/dataset";

export interface Scored {
  vertex: number;
  value: number;
}

/** The `most` of `count` items that score highest, in that order. */
export function highest(count: number, most: number, score: (item: number) => number): Scored[] {
  const best: Scored[] = [];
  const trim = () => best.sort((a, b) => b.value - a.value).splice(most);
  for (let item = 0, bar = -Infinity; item < count; item++) {
    const value = score(item);
    if (!(value > bar) || best.push({ vertex: item, value }) < 2 * most) continue;
    trim();
    bar = best[most - 1].value;
  }
  trim();
  return best;
}

/** The most important of some vertices. */
export function leading(data: Dataset, vertices: ArrayLike<number>, most: number): Scored[] {
  const importance = importanceOf(data);
  return highest(vertices.length, most, (k) => importance[vertices[k]]).map((each) => ({
    ...each,
    vertex: vertices[each.vertex],
  }));
}

/** Lower case, without accents, and with the keyboard's apostrophes, quotes, dashes and spaces. */
function plain(text: string): string {
  if (!/[^ -~]|`/.test(text)) return text.toLowerCase();
  return text
    .replace(/[‘’‚‛ʻʼ′´`]/g, "'")
    .replace(/[“”„‟″«»]/g, '"')
    .normalize("NFKD")
    .toLowerCase()
    .replace(/\p{M}/gu, "")
    .replace(/[\p{Pd}−]/gu, "-");
}

const wordsOf = (text: string) => text.split(/[\s,]+/).filter(Boolean);

/** How well a text matches, from the worst to the best. */
const [ATTRIBUTE, SCATTERED, PART, REORDERED, WHOLE, EXACT] = [1, 2, 3, 4, 5, 6];

/** Every vertex with a name or a text attribute that holds all the query's words, in any order. Whole
 * names come first, then parts of names, and then the attributes; within each kind, the most
 * important vertices. */
export function search(data: Dataset, shown: string[], query: string): Int32Array {
  const wanted = plain(query.trim());
  const words = wordsOf(wanted).length > 0 ? wordsOf(wanted).sort() : [wanted];
  const kindOf = (name: string, text: string) => {
    if (text === wanted) return name === query ? EXACT : WHOLE;
    if (words.length > 1 && String(wordsOf(text).sort()) === String(words)) return REORDERED;
    return text.includes(wanted) ? PART : SCATTERED;
  };
  const kinds = new Uint8Array(data.count);
  for (const values of [data.names, ...data.columns.map((column) => column.values as string[])]) {
    const isName = values === data.names || values === shown;
    for (let k = 0; typeof values[0] === "string" && k < data.count; k++) {
      const text = plain(values[k]);
      if (words.every((word) => text.includes(word)))
        kinds[k] = Math.max(kinds[k], isName ? kindOf(values[k], text) : ATTRIBUTE);
    }
  }
  const importance = importanceOf(data);
  return verticesOf(kinds).sort(
    (a, b) => kinds[b] - kinds[a] || importance[b] - importance[a] || a - b,
  );
}

export function verticesOf(marks: Uint8Array): Int32Array {
  const vertices = new Int32Array(marks.length);
  let count = 0;
  for (let k = 0; k < marks.length; k++) if (marks[k]) vertices[count++] = k;
  return vertices.slice(0, count);
}

export function marksOf(count: number, vertices: ArrayLike<number>): Uint8Array {
  const marks = new Uint8Array(count);
  for (let k = 0; k < vertices.length; k++) marks[vertices[k]] = 1;
  return marks;
}
