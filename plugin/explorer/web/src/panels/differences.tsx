// What differs between two sides: the vertices that changed, and the groups that gained or lost ties.
import { sum } from "d3-array";
import { useMemo } from "preact/hooks";
import type { Contrast } from "../analysis/contrast";
import type { Grouping } from "../analysis/grouping";
import { tiesBetween } from "../analysis/ties";
import { hasOrderedTies } from "../data/dataset";
import { amount, changeOf, counted, percent, shortened, show } from "../data/format";
import type { TestedTie } from "../data/summary";
import { useWorkspace } from "./context";
import { Dot, VertexList } from "./lists";

export function Ranking() {
  const { data, ranking, contrast } = useWorkspace();
  if (ranking.length === 0) return null;
  const changed = (data.subject === "series" ? contrast?.findings : data.summary)?.changed ?? 0;
  const verb = data.subject === "groups" ? "differ" : "changed";
  const items = (most: number) =>
    ranking
      .slice(0, most)
      .map(({ vertex, score, adjusted }) => ({ vertex, cells: [show(score), show(adjusted)] }));
  return (
    <div class="ranking">
      <VertexList
        title={changed ? `${counted(changed)} ${verb}` : `None ${verb}`}
        units={["score", "adj. p"]}
        count={ranking.length}
        items={items}
        first={10}
      >
        {changed === 0 && <p class="hint">No vertex stands out from chance. These come closest.</p>}
      </VertexList>
    </div>
  );
}

/** With more, the matrix's rows would be too low for their names. */
const MOST_GROUPS = 16;

interface Props {
  contrast: Contrast;
  grouping: Grouping;
  significant: TestedTie[];
}

function TieMatrix({ contrast, grouping, significant }: Props) {
  const { data, singleOut } = useWorkspace();
  const [before, after] = useMemo(
    () => contrast.sides.map((side) => tiesBetween(data, side, grouping)),
    [contrast, grouping],
  );
  const levels = grouping.levels.filter((level) => !level.isRest).slice(0, MOST_GROUPS);
  const totals = [before, after].map((matrix) => sum(matrix, (row) => sum(row)));
  if (levels.length < 2 || totals[0] + totals[1] === 0) return null;
  const scaled = data.summary.scaled || data.summary.scale !== undefined;
  const gain = scaled && totals[1] > 0 ? totals[0] / totals[1] : 1;
  // A cell with few ties can double by chance, so it stays pale.
  const few = (0.05 * Math.abs(totals[0] + gain * totals[1])) / levels.length ** 2;
  const [WIDTH, LEFT] = [272, 104];
  const step = Math.min(30, (WIDTH - LEFT) / levels.length);
  const isSignificant = (a: string, b: string) =>
    significant.find(
      ({ groups: [from, to] }) =>
        (from === a && to === b) || (!hasOrderedTies(data) && from === b && to === a),
    );
  return (
    <>
      <svg
        class="matrix"
        viewBox={`0 0 ${WIDTH} ${step * levels.length + 14}`}
        role="img"
        aria-label="The change in the ties between each two groups"
      >
        {levels.map((row, r) => (
          <>
            <circle cx={LEFT + step * (r + 0.5)} cy={6} r={3.6} fill={row.colour} />
            <g transform={`translate(0 ${14 + step * r})`}>
              <text x={LEFT - 15} y={step / 2 + 3.2} text-anchor="end">
                {shortened(row.name, 15)}
              </text>
              <circle cx={LEFT - 7} cy={step / 2} r={3.6} fill={row.colour} />
              {levels.map((column, c) => {
                const [a, b] = [before[r][c], gain * after[r][c]];
                const shift = (b - a) / (Math.abs(a) + Math.abs(b) + few);
                const tested = isSignificant(row.key, column.key);
                return (
                  <g
                    transform={`translate(${LEFT + step * c} 0)`}
                    onClick={() => singleOut(grouping, [row.key, column.key])}
                  >
                    <title>{`${row.name} ${hasOrderedTies(data) ? "to" : "and"} ${column.name}: ${amount(a)} to ${amount(after[r][c])}`}</title>
                    <rect class="empty" width={step - 0.8} height={step - 0.8} />
                    <rect
                      class={shift > 0 ? "gained" : "lost"}
                      width={step - 0.8}
                      height={step - 0.8}
                      fill-opacity={Math.min(0.85, 1.4 * Math.abs(shift))}
                    />
                    {tested && (
                      <text class="sign" x={step / 2 - 0.4} y={step / 2 + 3} text-anchor="middle">
                        {tested.change === "gained" ? "+" : "−"}
                      </text>
                    )}
                  </g>
                );
              })}
            </g>
          </>
        ))}
      </svg>
      <p class="hint">
        <Dot colour="var(--gained)" /> gained <Dot colour="var(--lost)" /> lost
        {scaled && ", at equal volumes"}.{" "}
        {hasOrderedTies(data) &&
          (data.onRight ? "Rows are the left side. " : "Arcs run from row to column. ")}
        {significant.length > 0 && "A sign marks a change beyond chance."}
      </p>
    </>
  );
}

function TieList({ grouping, significant }: Props) {
  const { data, view, singleOut } = useWorkspace();
  const MOST = 6;
  return (
    <>
      {(["gained", "lost"] as const).map((kind) => {
        const ties = significant.filter((tie) => tie.change === kind);
        const row = ({ groups, ties: [a, b], p_adjusted }: TestedTie) => {
          const [one, other] = groups.map(
            (key) =>
              grouping.levels.find((level) => level.key === key) ?? { name: key, colour: "none" },
          );
          const within = groups[0] === groups[1];
          return (
            <li>
              <button
                class="tie"
                aria-pressed={String(view.only) === String([...new Set(groups)])}
                onClick={() => singleOut(grouping, groups)}
              >
                <span>
                  {within && "within "}
                  <Dot colour={one.colour} /> {shortened(one.name, 30)}
                  {!within && (
                    <>
                      {" "}
                      {hasOrderedTies(data) ? "to" : "with"} <Dot colour={other.colour} />{" "}
                      {shortened(other.name, 30)}
                    </>
                  )}
                </span>
                <small>
                  <b class={kind}>{changeOf(a, b)}</b> {amount(a)} to {amount(b)}, p ={" "}
                  {show(p_adjusted)}
                </small>
              </button>
            </li>
          );
        };
        return (
          ties.length > 0 && (
            <section aria-label={`Ties ${kind}`}>
              <h3>Ties {kind}</h3>
              <ol class="rows">{ties.slice(0, MOST).map(row)}</ol>
              {ties.length > MOST && (
                <details>
                  <summary class="quiet">{ties.length - MOST} more</summary>
                  <ol class="rows">{ties.slice(MOST).map(row)}</ol>
                </details>
              )}
            </section>
          )
        );
      })}
    </>
  );
}

export function Differences({ contrast }: { contrast: Contrast }) {
  const { data, tieGroups } = useWorkspace();
  const { findings, sides } = contrast;
  const {
    effect_size: effect,
    effect_interval: interval,
    p_adjusted: adjusted,
    ties,
  } = findings ?? {};
  const averaged = data.subject !== "pair";
  const byEvents = (data.summary.unit ?? "edge") !== "edge";
  const significant = (ties ?? []).filter((tie) => tie.p_adjusted <= (data.summary.alpha ?? 0));
  return (
    <section aria-label="What differs">
      <h2>
        {findings?.change ? `Change ${findings.change}: from` : "From"} <q>{sides[0].title}</q> to{" "}
        <q>{sides[1].title}</q>
      </h2>
      {typeof effect === "number" && interval && (
        <p>
          They differ by {percent(effect)} of the structure that they share (95% interval:{" "}
          {percent(interval[0])} to {percent(interval[1])})
          {adjusted !== undefined && `; adjusted p = ${show(adjusted)}`}.
        </p>
      )}
      {!findings && <p>No change begins here. The counts below were not tested.</p>}
      {tieGroups && (
        <>
          <h3>Ties by {tieGroups.column.name}</h3>
          <TieMatrix contrast={contrast} grouping={tieGroups} significant={significant} />
          {findings && significant.length === 0 && (
            <p class="hint">
              {ties
                ? "No groups gained or lost ties beyond chance."
                : "These counts were not tested."}
            </p>
          )}
          {significant.length > 0 && (averaged || byEvents) && (
            <p class="hint">
              Below, ties are{" "}
              {averaged
                ? `means for each ${data.subject === "series" ? "period" : "graph"}`
                : "weighed by events, as in the test"}
              .
            </p>
          )}
          <TieList contrast={contrast} grouping={tieGroups} significant={significant} />
        </>
      )}
    </section>
  );
}
