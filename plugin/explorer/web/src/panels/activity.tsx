// One vertex's degree or strength in each graph: through a series, or by group.
import { extent } from "d3-array";
import { scaleLinear } from "d3-scale";
import { useMemo } from "preact/hooks";
import { groupPalette } from "../analysis/palette";
import { forEdgesAt } from "../analysis/ties";
import { amount, shortened } from "../data/format";
import { periodNames } from "../data/periods";
import { useWorkspace } from "./context";

const WIDTH = 270;

function ByPeriod({ values }: { values: number[] }) {
  const { data, graph } = useWorkspace();
  const { names } = periodNames(data);
  const HEIGHT = 50;
  const x = scaleLinear([0, values.length], [0, WIDTH]);
  const y = scaleLinear(extent([0, ...values]) as number[], [HEIGHT, 12]);
  return (
    <>
      <svg viewBox={`0 0 ${WIDTH} ${HEIGHT}`} role="img" aria-label={values.map(amount).join(", ")}>
        {values.map((value, k) => (
          <rect
            class={k === graph ? "current" : "dropped"}
            x={x(k)}
            width={0.85 * x(1)}
            y={Math.min(y(value), y(0))}
            height={Math.abs(y(value) - y(0))}
          >
            <title>{`${names[k]}: ${amount(value)}`}</title>
          </rect>
        ))}
        <text y={9}>at most {amount(Math.max(...values))}</text>
      </svg>
      <small class="ends">
        <span>{names[0]}</span>
        <span>{names.at(-1)}</span>
      </small>
    </>
  );
}

function ByGroup({ values }: { values: number[] }) {
  const { groups = [], graphs = [] } = useWorkspace().data.summary;
  const ROW = 17;
  const x = scaleLinear(extent(values) as number[], [78, WIDTH - 8]);
  const colours = groupPalette(groups.length);
  const height = ROW * (groups.length + 1);
  return (
    <svg
      viewBox={`0 0 ${WIDTH} ${height}`}
      role="img"
      aria-label={graphs.map(({ group }, k) => `${group} ${amount(values[k])}`).join(", ")}
    >
      {groups.map(({ name }, row) => (
        <g transform={`translate(0 ${ROW * (row + 0.5)})`}>
          <text y={4}>{shortened(name, 11)}</text>
          <line class="grid" x1={72} x2={WIDTH} />
          {graphs.map(
            (graph, k) =>
              graph.group === name && (
                <circle cx={x(values[k])} r={3.5} fill={colours[row]} fill-opacity={0.7}>
                  <title>{`${graph.name}: ${amount(values[k])}`}</title>
                </circle>
              ),
          )}
        </g>
      ))}
      <text x={72} y={height - 3}>
        {amount(x.domain()[0])}
      </text>
      <text x={WIDTH} y={height - 3} text-anchor="end">
        {amount(x.domain()[1])}
      </text>
    </svg>
  );
}

export function Activity({ vertex }: { vertex: number }) {
  const { data, graphs } = useWorkspace();
  const values = useMemo(
    () =>
      graphs.map(({ ends, weights }) => {
        let total = 0;
        forEdgesAt(ends, vertex, (edge) => (total += Math.abs(weights?.[edge] ?? 1)));
        return total;
      }),
    [graphs, vertex],
  );
  if (values.length === 0) return null;
  const series = data.subject === "series";
  const title = `${graphs[0].weights ? "Strength" : "Degree"} in each ${series ? "period" : "graph"}`;
  return (
    <section aria-label={title}>
      <h3>{title}</h3>
      {series ? <ByPeriod values={values} /> : <ByGroup values={values} />}
    </section>
  );
}
