// One result on the screen: the plots in the middle, and the panels that steer them.
import { zoomIdentity } from "d3-zoom";
import type { ComponentChildren } from "preact";
import { useMemo, useState } from "preact/hooks";
import { NullDistribution, Spectrum } from "./charts";
import { colourBy, firstColumn } from "./colouring";
import { ColourControls, NameControl, ViewControls } from "./controls";
import { type Dataset, counted, ownColumn } from "./dataset";
import { savePicture } from "./picture";
import { Plot } from "./plot";
import { axisTitle, firstView, project } from "./projection";
import { neighboursOf } from "./relations";
import { type Theme, extentOf } from "./scene";
import { Selection } from "./selection";
import { isLive, route } from "./source";
import { Search, VertexCard, VertexList } from "./vertex";

// Rings and lines beyond these would hide the points; the panels give the full counts.
const MOST_RINGED = 50;
const MOST_MARKED = 3000;
const MOST_LINES = 300;

function thinned(vertices: number[]): number[] {
  const step = Math.ceil(vertices.length / MOST_LINES);
  return vertices.filter((_, k) => k % step === 0);
}

/** State that starts afresh with each result. */
function useStateFor<T>(data: Dataset, initial: () => T): [T, (value: T) => void] {
  const first = useMemo(initial, [data]);
  const [held, setHeld] = useState({ data, value: first });
  const value = held.data === data ? held.value : first;
  return [value, (next) => next === value || setHeld({ data, value: next })];
}

/** The vertices whose change is significant, the most changed first. */
function changedVertices(data: Dataset): number[] {
  const [scores, adjusted] = [ownColumn(data, "score"), ownColumn(data, "p_adjusted")];
  const changed: number[] = [];
  for (let k = 0; k < adjusted.length; k++)
    if (adjusted[k] <= (data.summary.alpha ?? 0)) changed.push(k);
  return changed.sort((a, b) => scores[b] - scores[a]);
}

interface Props {
  data: Dataset;
  edges: Int32Array[];
  theme: Theme;
  children: ComponentChildren;
}

export function Workspace({ data, edges, theme, children }: Props) {
  const [view, setView] = useStateFor(data, () => firstView(data));
  const layers = useMemo(() => project(data, view, ownColumn(data, "degree")), [data, view]);
  const extent = useMemo(() => extentOf(layers), [layers]);
  const [column, setColumn] = useStateFor(data, () => firstColumn(data, layers[0]));
  const colouring = useMemo(() => colourBy(column), [column]);
  const [only, setOnly] = useStateFor<number | null>(data, () => null);
  const [transform, setTransform] = useStateFor(data, () => zoomIdentity);
  const [picked, onPick] = useStateFor<number | null>(data, () => null);
  const [hovered, onHover] = useStateFor<number | null>(data, () => null);
  const [selection, onSelect] = useStateFor<number[]>(data, () => []);
  const [names, setNames] = useStateFor(data, () => data.names);
  const [lassoing, setLassoing] = useState(false);
  const changed = useMemo(() => changedVertices(data), [data]);
  const ranking = useMemo(
    () => changed.map((vertex) => ({ vertex, value: ownColumn(data, "p_adjusted")[vertex] })),
    [changed],
  );
  const neighbours = useMemo(
    () => edges.map((ends) => (picked === null ? [] : thinned(neighboursOf(ends, picked)))),
    [edges, picked],
  );
  const picking = { data, names, onPick, onHover };
  const [finding, ...details] = data.text.trim().split("\n");

  return (
    <>
      <header>
        <h1>PredSub</h1>
        <p>{finding}</p>
        <button
          aria-pressed={lassoing}
          title="Or hold Shift and drag"
          onClick={() => setLassoing(!lassoing)}
        >
          Lasso
        </button>
        <button onClick={() => setTransform(zoomIdentity)}>Reset view</button>
        <button
          onClick={() => savePicture([...document.querySelectorAll("canvas")], colouring, theme)}
        >
          Export PNG
        </button>
        {isLive && (
          <a class="button" href={route("export")} download="predsub.html">
            Save page
          </a>
        )}
      </header>
      <aside aria-label="View">
        <ViewControls
          data={data}
          view={view}
          onView={(next) => {
            setView(next);
            setTransform(zoomIdentity);
          }}
        />
        <NameControl data={data} names={names} onNames={setNames} />
        <ColourControls
          {...{ data, column, colouring, only }}
          onOnly={setOnly}
          onColumn={(next) => {
            setColumn(next);
            setOnly(null);
          }}
        />
        <Spectrum summary={data.summary} />
        {children}
        {data.summary.warnings.length > 0 && (
          <section aria-label="Warnings">
            <h3>Notes and warnings</h3>
            <ul class="warnings">
              {data.summary.warnings.map((warning) => (
                <li>
                  {warning
                    .split(/(--[a-z-]+)/)
                    .map((part, k) => (k % 2 ? <span class="flag">{part}</span> : part))}
                </li>
              ))}
            </ul>
          </section>
        )}
      </aside>
      <main>
        <div class="plots">
          {layers.map((points, k) => (
            <Plot
              {...{
                points,
                extent,
                transform,
                colouring,
                only,
                theme,
                lassoing,
                onPick,
                onHover,
                onSelect,
              }}
              title={data.layers[k].title}
              axes={view.axes.map((axis) => axisTitle(data, view, axis))}
              names={names}
              marks={{
                picked,
                hovered,
                changed: changed.slice(0, MOST_RINGED),
                neighbours: neighbours[data.compared ? k : 0] ?? [],
                selection: selection.length > MOST_MARKED ? [] : selection,
              }}
              onTransform={setTransform}
            />
          ))}
        </div>
        {selection.length > 0 && (
          <Selection {...picking} vertices={selection} onClear={() => onSelect([])} />
        )}
      </main>
      <aside aria-label="Details">
        <Search {...picking} />
        {picked !== null && (
          <VertexCard
            {...picking}
            vertex={picked}
            edges={edges}
            normalised={view.lengths === "normalised"}
          />
        )}
        {data.compared && <NullDistribution summary={data.summary} />}
        {changed.length > 0 && (
          <VertexList
            {...picking}
            title={`${counted(changed.length)} changed${changed.length > MOST_RINGED ? `, ${MOST_RINGED} ringed` : ""}`}
            unit="adjusted p"
            items={ranking}
          />
        )}
        <section aria-label="Summary">
          <h3>This run</h3>
          {details.map((line) => (
            <p>{line}</p>
          ))}
        </section>
        {picked === null && (
          <p class="hint">
            All {counted(data.count)} vertices are drawn. Drag to pan, scroll to zoom, click a
            vertex for its edges, or hold Shift and drag to select.
          </p>
        )}
      </aside>
    </>
  );
}
