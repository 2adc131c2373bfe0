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
          <text x={width - 4} y={y(0) - 5} text-anchor="end">
            {percent(shares[0])} of the scatter
          </text>
          <text x={x(0) + 5} y={12}>
            {percent(shares[1])}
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
          {graphs.map(
            ({ name, coordinates: [across, up] }, k) =>
              (k === graph || graphs.length <= 12) && (
                <text class="strong" x={x(across)} y={y(up) - 11} text-anchor="middle">
                  {shortened(name, 22)}
                </text>
              ),
          )}
        </svg>
      </div>
    </section>
  );
}
