// Groups of graphs: each graph as a point, by its first two principal coordinates.
import { extent } from "d3-array";
import { scaleLinear } from "d3-scale";
import { useRef } from "preact/hooks";
import { shade } from "../analysis/colouring";
import { groupPalette } from "../analysis/palette";
import { countOf, percent, shortened, show } from "../data/format";
import { useWorkspace } from "./context";
import { moveWithArrows, useSize } from "./hooks";
import { Dot } from "./lists";

const MARGIN = 34;

/** The names to write above the points. One is left out if it would run into an earlier one. */
function withRoom(names: { text: string; x: number; y: number }[]) {
  const [LETTER, LINE] = [7, 13]; // pixels
  const kept: typeof names = [];
  for (const name of names) {
    const collides = ({ text, x, y }: typeof name) =>
      Math.abs(x - name.x) < (LETTER * (text.length + name.text.length)) / 2 &&
      Math.abs(y - name.y) < LINE;
    if (!kept.some(collides)) kept.push(name);
  }
  return kept;
}

export function GraphMap() {
  const { data, graph, change } = useWorkspace();
  const { graphs = [], groups = [], coordinate_shares: shares = [], trend } = data.summary;
  const box = useRef<HTMLDivElement>(null);
  const [width, height] = useSize(box);
  const colours = groupPalette(groups.length);
  const colourOf = (group: string) => colours[groups.findIndex(({ name }) => name === group)];
  const [least, most] = extent(graphs, (each) => each.trend) as number[];
  // Both axes have one scale, so that distances can be read off.
  const bounds = [0, 1].map((axis) => extent(graphs, (each) => each.coordinates[axis]) as number[]);
  const unit = Math.min(
    ...[width, height].map(
      (length, axis) =>
        Math.max(1, length - 2 * MARGIN) / (bounds[axis][1] - bounds[axis][0] || 1e-12),
    ),
  );
  const [x, y] = [width, height].map((length, axis) => {
    const middle = (bounds[axis][0] + bounds[axis][1]) / 2;
    return scaleLinear([middle, middle + 1], [length / 2, length / 2 + (axis ? -unit : unit)]);
  });
  const size = graphs.length > 200 ? 4.5 : 8; // of a diamond, as a disc is a vertex
  const named = [...graphs.filter((_, k) => k === graph), ...(graphs.length <= 12 ? graphs : [])];
  const names = withRoom(
    named.map(({ name, coordinates: [across, up] }) => ({
      text: shortened(name, 22),
      x: x(across),
      y: y(up) - 11,
    })),
  );
  const toggle = (k: number) => change({ graph: k === graph ? -1 : k });
  return (
    <section class="graph-map" aria-label="Each graph as a point">
      <p class="keys">
        <strong>Each graph as a point</strong>
        {trend && (
          <span>
            {trend}: {show(least)}{" "}
            <i
              class="ramp"
              style={{
                background: `linear-gradient(90deg, ${[0, 0.25, 0.5, 0.75, 1].map(shade)})`,
              }}
            />{" "}
            {show(most)}
          </span>
        )}
        {!trend &&
          groups.map(({ name }) => (
            <span>
              <Dot colour={colourOf(name)} /> {name}
            </span>
          ))}
      </p>
      <div ref={box}>
        <svg width={width} height={height} role="group" onKeyDown={moveWithArrows}>
          <line class="grid" x1={0} x2={width} y1={y(0)} y2={y(0)} />
          <line class="grid" x1={x(0)} x2={x(0)} y1={0} y2={height} />
          <text x={width - 6} y={height - 6} text-anchor="end">
            Of the scatter: {percent(shares[0])} across, {percent(shares[1])} up
          </text>
          {graphs.map(
            ({ name, group, trend: value, edges, nearest, coordinates: [across, up] }, k) => (
              <path
                d={`M${x(across)} ${y(up) - size}l${size} ${size} ${-size} ${size} ${-size} ${-size}z`}
                fill={
                  value === undefined ? colourOf(group) : shade((value - least) / (most - least))
                }
                role="button"
                tabindex={k === Math.max(0, graph) ? 0 : -1}
                aria-pressed={k === graph}
                onClick={() => toggle(k)}
                onKeyDown={({ key }) => (key === "Enter" || key === " ") && toggle(k)}
              >
                <title>{`${name} (${value === undefined ? group : `${trend} ${show(value)}`}): ${countOf(edges, "edge", "edges")}; nearest to ${nearest}`}</title>
              </path>
            ),
          )}
          {names.map(({ text, ...place }) => (
            <text class="strong" {...place} text-anchor="middle">
              {text}
            </text>
          ))}
        </svg>
      </div>
    </section>
  );
}
