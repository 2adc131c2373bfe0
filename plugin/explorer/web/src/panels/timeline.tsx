// A series: the step of each period, the change points and odd periods, and the slider that scrubs the map.
import { max } from "d3-array";
import { scaleLinear } from "d3-scale";
import { useEffect, useRef, useState } from "preact/hooks";
import { countOf, shortened, show } from "../data/format";
import { useWorkspace } from "./context";
import { useSize } from "./hooks";

const HEIGHT = 74;
/** Half the width of the slider's thumb, by which its travel is shorter at each end. */
const THUMB = 8;

export function Timeline() {
  const { data, graph, change } = useWorkspace();
  const { titles, periods } = data;
  const last = titles.length - 1;
  const chart = useRef<HTMLDivElement>(null);
  const [width] = useSize(chart);
  const [playing, setPlaying] = useState(false);
  useEffect(() => {
    if (!playing || graph === last) return setPlaying(false);
    const timer = setTimeout(() => change({ graph: graph + 1 }), 500);
    return () => clearTimeout(timer);
  }, [playing, graph]);

  const steps = Array.from(periods.step, (step) => step || 0);
  const x = scaleLinear([0, last], [THUMB, width - THUMB]);
  const y = scaleLinear([0, max(steps) || 1], [HEIGHT - 15, 17]);
  const bar = Math.max(1, Math.min(2 * THUMB, 0.75 * (x(1) - x(0))));
  // Every so many periods get a title below the chart, at 10 pixels a letter and 20 between titles.
  const every = Math.ceil(
    titles.length / Math.max(1, width / (20 + 10 * Math.min(16, titles[last].length))),
  );
  const changes = titles.flatMap((_, k) => (periods.change[k] ? [k] : []));
  const odd = titles.flatMap((_, k) => (periods.odd[k] ? [k] : []));
  const { drifts, cycle, rhythm, trusted } = data.summary;
  const traits = [
    drifts && "drifts",
    cycle && (rhythm === "other" ? `has a rhythm of ${cycle} periods` : `has a ${rhythm} rhythm`),
  ].filter(Boolean);
  const doubt = trusted === false ? ", which cannot be trusted" : "";
  const scrub = ({ buttons, offsetX }: PointerEvent) =>
    buttons === 1 && change({ graph: Math.max(0, Math.min(last, Math.round(x.invert(offsetX)))) });
  return (
    <section class="timeline" aria-label="Timeline">
      <div class="bar">
        <strong>
          {graph < 0
            ? `All ${titles.length} periods`
            : `Period ${titles[graph]}: ${countOf(periods.edges[graph], "edge", "edges")}`}
        </strong>
        {doubt && <b class="badge">Cannot be trusted</b>}
        <small>
          Bars: change from the period before
          {traits.length > 0 && `. The series ${traits.join(" and ")}`}
        </small>
        <button
          onClick={() => {
            if (!playing && graph === last) change({ graph: 0 });
            setPlaying(!playing);
          }}
        >
          {playing ? "Pause" : "Play"}
        </button>
        <button aria-pressed={graph < 0} onClick={() => (setPlaying(false), change({ graph: -1 }))}>
          All periods
        </button>
      </div>
      <div class="chart" ref={chart}>
        <svg height={HEIGHT} aria-hidden onPointerDown={scrub} onPointerMove={scrub}>
          {steps.map((step, k) => (
            <rect
              class={k === graph ? "current" : periods.edges[k] > 0 ? "dropped" : "empty"}
              x={x(k) - bar / 2}
              width={bar}
              y={Math.min(y(step), y(0) - 1)}
              height={Math.max(1, y(0) - y(step))}
            />
          ))}
          {changes.map((k) => (
            <line class="observed" x1={x(k - 0.5)} x2={x(k - 0.5)} y1={14} y2={y(0)} />
          ))}
          {titles.map(
            (title, k) =>
              k % every === 0 &&
              x(k) < width - 3.5 * Math.min(16, title.length) && (
                <text x={k ? x(k) : 0} y={HEIGHT - 3} text-anchor={k ? "middle" : "start"}>
                  {shortened(title, 16)}
                </text>
              ),
          )}
        </svg>
        {changes.map((k) => (
          <button
            class="change"
            style={{ left: x(k - 0.5) }}
            aria-pressed={k === graph}
            aria-label={`Change ${periods.change[k]} begins in ${titles[k]}`}
            title={`Change ${periods.change[k]} begins in ${titles[k]}; adjusted p = ${show(periods.p_adjusted[k])}${doubt}`}
            onClick={() => change({ graph: k })}
          >
            {periods.change[k]}
          </button>
        ))}
        {odd.map((k) => (
          <button
            class="change odd"
            style={{ left: x(k) }}
            aria-pressed={k === graph}
            aria-label={`${titles[k]} is an odd period`}
            title={`${titles[k]} is an odd period; adjusted p = ${show(periods.p_odd[k])}${doubt}`}
            onClick={() => change({ graph: k })}
          >
            odd
          </button>
        ))}
      </div>
      <input
        type="range"
        class={graph < 0 ? "idle" : ""}
        aria-label="Period"
        aria-valuetext={titles[graph] ?? "all"}
        max={last}
        value={Math.max(0, graph)}
        onInput={(event) => change({ graph: event.currentTarget.valueAsNumber })}
      />
    </section>
  );
}
