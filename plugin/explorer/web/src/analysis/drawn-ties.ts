// Which ties to draw, where all of them would hide the points. The panels list them all.
import type { Dataset } from "../data/dataset";
import { type Side, type Tie, sizeOf, tiesAmong } from "./ties";

/** More lines than these, in view or at one vertex, merge into a solid patch. */
const MOST_EDGES = 6000;
const MOST_AT_A_VERTEX = 300;
/** Of more than DENSE ties with weights, so many of the heaviest are drawn for each vertex. */
const HEAVIEST = 4;
const DENSE = 1200;
/** A graph of up to so many vertices has its ties gathered once, and not for every frame. */
const SMALL = 500;

const bySize = (ties: Tie[]) => ties.toSorted((a, b) => sizeOf(b) - sizeOf(a));

/** The heaviest of one vertex's ties, or if all are alike an even sample of them. */
export function thinned(ties: Tie[]): Tie[] {
  if (ties.length <= MOST_AT_A_VERTEX) return ties;
  const sorted = bySize(ties);
  const alike = sizeOf(sorted[0]) === sizeOf(sorted[MOST_AT_A_VERTEX]);
  const step = alike ? Math.ceil(ties.length / MOST_AT_A_VERTEX) : 1;
  return sorted.filter((_, k) => k % step === 0).slice(0, MOST_AT_A_VERTEX);
}

const gathered = new WeakMap<Side[], Tie[]>();

/** Of ties that are sorted by size, those among the first few at either end. */
function heaviestOfEach(ties: Tie[]): Tie[] {
  const seen = new Map<number, number>();
  const rankAt = (vertex: number) => seen.set(vertex, (seen.get(vertex) ?? 0) + 1).get(vertex) ?? 0;
  return ties.filter((tie) => Math.min(rankAt(tie.from), rankAt(tie.to)) <= HEAVIEST);
}

/** The ties to draw among the lit vertices, and a note if they are not all. `inView` marks the lit
 * vertices that the plot holds. Only a small graph keeps the edges that leave the view.
 *
 * Most differences between single edges are chance, and many of them would hide the real ones. So
 * of many ties, only those that `matters` picks are drawn, if it picks any. */
export function tiesToDraw(
  data: Dataset,
  sides: Side[],
  inView: Uint8Array,
  lit?: Uint8Array,
  matters?: (tie: Tie) => boolean,
): [Tie[], string] {
  if (data.count <= SMALL && !gathered.has(sides))
    gathered.set(
      sides,
      bySize(
        tiesAmong(
          sides,
          data.directed,
          inView.map(() => 1),
          Infinity,
        ) ?? [],
      ),
    );
  const found =
    gathered
      .get(sides)
      ?.filter(
        ({ from, to }) => (inView[from] || inView[to]) && (!lit || (lit[from] && lit[to])),
      ) ?? tiesAmong(sides, data.directed, inView, MOST_EDGES);
  const picked = found && matters && found.length > DENSE ? found.filter(matters) : [];
  const narrowed = picked.length > 0 && picked.length < (found?.length ?? 0);
  const ties = bySize(narrowed ? picked : (found ?? []));
  const whose = "groups and vertices that differ";
  // Two graphs without weights have only two sizes of tie, so none is the heaviest.
  if (ties.length > DENSE && new Set(ties.map(sizeOf)).size > 2) {
    const heaviest = heaviestOfEach(ties);
    const what = sides.length > 1 ? "largest changes" : "heaviest edges";
    if (heaviest.length < ties.length / 2)
      return narrowed
        ? [heaviest, `Only the ${what} of ${whose} are drawn.`]
        : [heaviest, `Only each vertex's ${HEAVIEST} ${what} are drawn.`];
  }
  if (!found || ties.length > MOST_EDGES) return [[], "Zoom in for the edges."];
  return [ties, narrowed ? `Only the edges of ${whose} are drawn.` : ""];
}
