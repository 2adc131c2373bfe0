// What each plot shows, from the data and the view.
import { useMemo } from "preact/hooks";
import { type Ranked, adjustmentOf, isModelled, isSignificant, verbOf } from "./analysis/contrast";
import { thinned, tiesToDraw } from "./analysis/drawn-ties";
import { sidesOfEffects } from "./analysis/edge-effects";
import { Movement } from "./analysis/movement";
import { type Place, boundsOf, captionsOf, extentOf } from "./analysis/places";
import { type Projection, axisTitle, firstProjection, project } from "./analysis/projection";
import { changedCells } from "./analysis/tie-cells";
import { type Side, type Tie, tiesAt } from "./analysis/ties";
import { type Dataset, type Graph, type Points, graphTitle, importanceOf } from "./data/dataset";
import { MOST_DISCS, MOST_FRAMED, type Mover, type Picture } from "./drawing/picture";
import type { Shown } from "./shown";

/** More arrows would hide the points. */
const MOST_MOVERS = 25;
/** The map gathers a label if this share of its vertices lie in one place. */
const GATHERED_SHARE = 0.25;

/** The view's projection, unless the data lack one of its axes. */
export function projectionOf(data: Dataset, wanted?: Projection): Projection {
  const fits = wanted?.axes.every((axis) => axis < data.summary.dim);
  return wanted && fits ? wanted : firstProjection(data);
}

/** The points of the tab before any graph is singled out, and what goes with them. */
function useGround({ data, tab, view, colouring }: Shown) {
  const ground = useMemo(() => {
    const projection = tab === "map" ? undefined : projectionOf(data, view.projection);
    const projected = projection && project(data, projection);
    const origin = new Float32Array(data.count);
    const layers = projected?.layers ?? [data.map ?? { x: origin, y: origin }];
    const marks = projected?.unreached ?? data.apart ?? [];
    let count = 0;
    for (let k = 0; k < marks.length; k++) count += marks[k];
    const reason = projected ? "unreached by any dimension" : "not connected to the rest";
    return {
      layers,
      marks,
      share: projected?.share,
      extent: extentOf(layers),
      axes: projection?.axes.map((axis) => axisTitle(data, projection, axis)),
      apart: count
        ? {
            bounds: boundsOf(layers, (k) => marks[k] > 0),
            count,
            reason,
          }
        : undefined,
    };
  }, [data, tab, view.projection]);
  const { grouping } = colouring;
  const captions = useMemo(
    () =>
      // A label is named only where the map gathers it, as a community always is.
      tab === "map" &&
      grouping &&
      (grouping.column.ungrouped ||
        grouping.column.fromInput ||
        grouping.column === data.prediction?.predicted)
        ? captionsOf(
            ground.layers[0],
            ground.extent,
            grouping,
            ground.marks,
            grouping.column.ungrouped ? 0 : GATHERED_SHARE,
          )
        : [],
    [ground, grouping],
  );
  return { ...ground, captions };
}

/** A vertex's places through a series. Periods in a row at one place are one stop. */
function pathOf(data: Dataset, graphs: Graph[], movement: Movement, vertex: number) {
  const stops: { place: Place; first: number; last: number }[] = [];
  graphs.forEach((graph, period) => {
    const [place, stop] = [movement.placeIn(graph, vertex), stops.at(-1)];
    if (stop && String(place) === String(stop.place)) stop.last = period;
    else if (place) stops.push({ place, first: period, last: period });
  });
  // The two ends are named: by when the path starts, and by when it ends.
  return stops.map(({ place, first, last }, k) => ({
    place,
    title: graphTitle(data, k === 0 ? first : last),
  }));
}

const ringedOf = (data: Dataset, ranking: Ranked[]) =>
  ranking
    .filter((each) => isSignificant(data, each.adjusted))
    .slice(0, MOST_MOVERS)
    .map((each) => each.vertex);

/** How the vertices move on the map, between graphs. */
function useMoves({ data, graphs, tab, graph, contrast, ranking, view: { picked } }: Shown) {
  const movement = useMemo(
    () => (data.map && graphs.length > 1 ? new Movement(data.map, graphs) : undefined),
    [data, graphs],
  );
  const onMap = tab === "map" ? movement : undefined;
  const single = useMemo(() => (graph < 0 ? undefined : onMap?.on(graphs[graph])), [onMap, graph]);
  const moverOf = (vertex: number): Mover => ({
    vertex,
    move: contrast && onMap?.moveOf(contrast.sides, vertex),
  });
  const leaders = useMemo(() => ringedOf(data, ranking).map(moverOf), [onMap, ranking]);
  const movers = useMemo(() => {
    if (picked === undefined) return leaders;
    return contrast && data.subject !== "series" ? [moverOf(picked)] : [];
  }, [leaders, picked]);
  // Among all the graphs, a vertex is drawn where its arrow starts, which tells whose arrow that is.
  const starts = useMemo(() => {
    if (!data.map || !leaders.some((each) => each.move)) return undefined;
    const [x, y] = [data.map.x.slice(), data.map.y.slice()];
    for (const { vertex, move } of leaders) if (move) [x[vertex], y[vertex]] = move[0];
    return { x, y };
  }, [leaders]);
  const path = useMemo(
    () =>
      data.subject === "series" && picked !== undefined && onMap
        ? pathOf(data, graphs, onMap, picked)
        : [],
    [onMap, picked],
  );
  return { single, starts, movers, path };
}

/** With a trend, covariates or blocks, a difference of means is not what was tested, and may be due
 * to something else. So the edges of all the graphs are drawn by their tested effects. */
function useEffects({ data, contrast }: Shown): { sides?: Side[]; note?: string } {
  return useMemo(() => {
    if (!isModelled(data)) return {};
    if (!contrast?.edges) return { note: "The edges are plain means, without any adjustment." };
    return {
      sides: sidesOfEffects(contrast.edges),
      note: `Only edges that ${verbOf(data)[0]} significantly are drawn${adjustmentOf(data)}.`,
    };
  }, [contrast]);
}

/** Tells whether a tie belongs to groups that changed significantly, or to a ringed vertex. */
function useMatters({ data, contrast, ranking, tieGroups }: Shown) {
  return useMemo(() => {
    if (!contrast?.findings) return undefined;
    const inCell = tieGroups && changedCells(data, contrast, tieGroups);
    const ringed = new Set(ringedOf(data, ranking));
    return (tie: Tie) => ringed.has(tie.from) || ringed.has(tie.to) || Boolean(inCell?.(tie));
  }, [contrast, tieGroups]);
}

/** The vertices in colour: those chosen or active, and the picked one with its neighbours. */
function litOf({ data, chosen, view: { picked, query } }: Shown, ties: Tie[], active?: Uint8Array) {
  if (picked === undefined)
    return chosen && active
      ? active.map((mark, k) => mark & chosen.marks[k])
      : (chosen?.marks ?? active);
  // Matches of a search would pass for neighbours.
  const lit = (!query.trim() && chosen?.marks.slice()) || new Uint8Array(data.count);
  lit[picked] = 1;
  for (const { from, to } of ties) lit[from] = lit[to] = 1;
  return lit;
}

export function usePictures(shown: Shown): { pictures: Picture[]; share?: number } {
  const { data, graphs, tab, graph, colouring, chosen, kept, nameOf, view } = shown;
  const ground = useGround(shown);
  const { single, starts, movers, path } = useMoves(shown);
  const effects = useEffects(shown);
  const matters = useMatters(shown);
  const pictures = useMemo(
    () =>
      ground.layers.map((points: Points, layer): Picture => {
        const own = tab === "map" ? graph : data.subject === "pair" ? layer : -1;
        const sides: Side[] =
          own < 0
            ? (effects.sides ?? shown.sides)
            : [{ title: "", graphs: graphs.slice(own, own + 1) }];
        const ties =
          sides === shown.sides || view.picked === undefined
            ? shown.ties
            : tiesAt(sides, data.directed, view.picked);
        const neighbours = ties.map(({ from, to }) => (from === view.picked ? to : from));
        const lit = litOf(shown, ties, single?.active);
        const outlined = [chosen?.vertices ?? [], neighbours].flatMap((each) =>
          each.length <= MOST_DISCS ? [...each].filter((vertex) => lit?.[vertex]) : [],
        );
        const showsCaptions =
          view.picked === undefined || ties.length === 0 || data.count > MOST_DISCS;
        return {
          title: tab === "map" ? (own < 0 ? "" : graphTitle(data, own)) : data.layers[layer].title,
          axes: ground.axes,
          points: single ?? starts ?? points,
          extent: ground.extent,
          apart: ground.apart,
          colouring,
          lit,
          outlined,
          importance: importanceOf(data),
          nameOf,
          captions: ground.captions.filter(({ rank }, k) =>
            kept.length > 0
              ? kept.includes(rank)
              : showsCaptions && (k < MOST_FRAMED || !(chosen || neighbours.length)),
          ),
          directed: data.directed,
          onRight: data.onRight,
          tiesAmong(inView) {
            const [drawn, note] = tiesToDraw(
              data,
              sides,
              inView,
              lit,
              sides === shown.sides && !lit ? matters : undefined,
            );
            return [drawn, (own < 0 && (drawn.length > 0 || !note) && effects.note) || note];
          },
          picked: view.picked,
          ties: thinned(ties),
          movers: movers.filter(
            ({ vertex }) => vertex === view.picked || chosen?.marks[vertex] !== 0,
          ),
          path,
        };
      }),
    [
      ground.layers,
      ground.captions,
      single,
      starts,
      effects,
      matters,
      movers,
      path,
      colouring,
      chosen,
      nameOf,
      shown.sides,
      shown.ties,
      graph,
    ],
  );
  return { pictures, share: ground.share };
}
