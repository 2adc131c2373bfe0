// A series: the step of each period, the change points and odd periods, and the slider that scrubs the map.
import { max } from "d3-array";
import { scaleLinear } from "d3-scale";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { tableSheet } from "../analysis/sheets";
import { countOf, isNumeric, show } from "../data/format";
import { periodNames } from "../data/periods";
import { fontOf } from "../drawing/theme";
import { useWorkspace } from "./context";
import { Export } from "./export";
import { useSize } from "./hooks";

const HEIGHT = 74;
/** Half the width of the slider's thumb, by which its travel is shorter at each end. */
const THUMB = 8;

/** The periods whose titles go below the chart: every so many, whole, and clear of each other. A
 * title at either end moves inwards. */
function ticksOf(titles: string[], x: (period: number) => number, width: number) {
  const GAP = 14;
  const pen = document.createElement("canvas").getContext("2d") as CanvasRenderingContext2D;
  pen.font = fontOf(10.5); // as charts.css has it
  const lengths = titles.map((title) => pen.measureText(title).width);
  const room = Math.max(...lengths) + 2 * GAP;
  const every = Math.max(1, Math.ceil(room / (x(1) - x(0))));
  const ticks: { period: number; left: number }[] = [];
  for (let period = 0, free = 0; period < titles.length; period += every) {
    const left = Math.max(0, Math.min(width - lengths[period], x(period) - lengths[period] / 2));
    if (left < free) continue;
    ticks.push({ period, left });
    free = left + lengths[period] + GAP;
  }
  return ticks;
}

export function Timeline() {
  const { data, graph, change } = useWorkspace();
  const { periods } = data;
  const { names: titles, remark } = periodNames(data);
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
  const ticks = useMemo(() => ticksOf(titles, x, width), [titles, width]);
  const changes = titles.flatMap((_, k) => (periods.change[k] ? [k] : []));
  const odd = titles.flatMap((_, k) => (periods.odd[k] ? [k] : []));
  const { drifts, cycle, rhythm, trusted } = data.summary;
  const traits = [
    drifts && "drifts",
    cycle && (rhythm === "other" ? `has a rhythm of ${cycle} periods` : `has a ${rhythm} rhythm`),
  ].filter(Boolean);
  const doubt = trusted === false ? ", which cannot be trusted" : "";
  // The report calls a period by the file's own number.
  const own = data.titles[graph];
  const inFile = own !== titles[graph] && isNumeric(own) ? ` (${own})` : "";
  const scrub = ({ buttons, offsetX }: PointerEvent) =>
    buttons === 1 && change({ graph: Math.max(0, Math.min(last, Math.round(x.invert(offsetX)))) });
  return (
    <section class="timeline" aria-label="Timeline">
      <div class="bar">
        <strong>
          {graph < 0
            ? `All ${titles.length} periods`
            : `Period ${titles[graph]}${inFile}: ${countOf(periods.edges[graph], "edge", "edges")}`}
        </strong>
        {doubt && <b class="badge">Cannot be trusted</b>}
        <small>
          Bars: change from the period before
          {traits.length > 0 && `. The series ${traits.join(" and ")}`}
          {remark && `. ${remark}`}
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
        <Export
          label="Export periods"
          name="periods"
          sheet={() => tableSheet(data.tables("periods"))}
        />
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
          {ticks.map(({ period, left }) => (
            <>
              <line x1={x(period)} x2={x(period)} y1={y(0)} y2={y(0) + 3} />
              <text x={left} y={HEIGHT - 2}>
                {titles[period]}
              </text>
            </>
          ))}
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
