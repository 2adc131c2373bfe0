// How one vertex changed: what the test says of it, and the ties that it lost and gained by group.
import { sum } from "d3-array";
import { useState } from "preact/hooks";
import {
  type Contrast,
  adjustmentOf,
  isSignificant,
  rawnessOf,
  untestableOf,
  verbOf,
} from "../analysis/contrast";
import { plainLevel } from "../analysis/grouping";
import { fateOf } from "../analysis/ties";
import { amount, show } from "../data/format";
import { useWorkspace } from "./context";
import { LevelName } from "./lists";

interface Props {
  vertex: number;
  contrast: Contrast;
}

export function VertexVerdict({ vertex, contrast }: Props) {
  const { data } = useWorkspace();
  const [score, adjusted] = [contrast.scores[vertex], contrast.adjusted[vertex]];
  const between = data.summary.trend ? (
    `with ${data.summary.trend}`
  ) : (
    <>
      from <q>{contrast.sides[0].title}</q> to <q>{contrast.sides[1].title}</q>
    </>
  );
  // Away from a change point, the vertex's own history says what is known.
  if (!Number.isFinite(adjusted)) return null;
  const [verb, past] = verbOf(data);
  const finding = untestableOf(data, contrast)
    ? "There is too little to judge its change"
    : `It ${isSignificant(data, adjusted) ? past : `did not ${verb}`} significantly`;
  return (
    <p class="verdict">
      <b>{finding}</b> {between}
      {adjustmentOf(data)}: score {show(score)}, adjusted p = {show(adjusted)}
      {data.summary.trusted === false && ", which cannot be trusted"}.
    </p>
  );
}

/** For ties that the page has counted on two sides. */
export function RawNote() {
  const rawness = rawnessOf(useWorkspace().data);
  return rawness ? <p class="hint">Unlike the test's, these are {rawness}.</p> : null;
}

const FIRST_ROWS = 5;

export function TiesByGroup({ vertex }: { vertex: number }) {
  const { ties, colouring, tieGroups } = useWorkspace();
  const [all, setAll] = useState(false);
  const grouping = colouring.grouping ?? tieGroups;
  const rows = (grouping?.levels ?? [plainLevel("all")]).map((level) => ({
    level,
    totals: [0, 0],
    lost: 0,
    gained: 0,
  }));
  for (const tie of ties) {
    const { from, to, weights } = tie;
    const row = rows[grouping?.index[from === vertex ? to : from] ?? 0];
    weights.forEach((weight, side) => (row.totals[side] += weight));
    if (fateOf(tie) === "kept") continue;
    row[weights[1] > weights[0] ? "gained" : "lost"] += Math.abs(weights[1] - weights[0]);
  }
  const tied = rows
    .filter(({ totals }) => sum(totals, Math.abs) > 0)
    .sort((a, b) => Math.abs(b.gained - b.lost) - Math.abs(a.gained - a.lost));
  if (tied.length === 0) return null;
  const title = `Its ties${grouping ? ` by ${grouping.column.name}` : ""}`;
  const listed = all || tied.length <= FIRST_ROWS + 1 ? tied : tied.slice(0, FIRST_ROWS);
  return (
    <section aria-label={title}>
      <h3>
        <span class="name">{title}</span>
        <small class="cell">lost</small>
        <small class="cell">gained</small>
      </h3>
      <ol class="rows">
        {listed.map(({ level, totals, lost, gained }) => (
          <li class="captioned">
            <LevelName level={level} />
            <b class="cell lost">{amount(lost)}</b>
            <b class="cell gained">{amount(gained)}</b>
            <small>
              from {amount(totals[0])} to {amount(totals[1])}
            </small>
          </li>
        ))}
      </ol>
      <RawNote />
      {listed.length < tied.length && (
        <button class="quiet" onClick={() => setAll(true)}>
          Show all {tied.length} groups
        </button>
      )}
    </section>
  );
}
