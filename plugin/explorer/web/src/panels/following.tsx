// A series, by its vertices and communities: who moved when, and what became of each group.
import { useMemo, useState } from "preact/hooks";
import { isSignificant } from "../analysis/contrast";
import { MEMBERSHIP, type Move, isFollowed, spellsOf } from "../analysis/following";
import { type Dataset, graphTitle } from "../data/dataset";
import { countOf, counted, show } from "../data/format";
import { periodNames } from "../data/periods";
import { useWorkspace } from "./context";
import { VertexList } from "./lists";

const dateOf = (data: Dataset, { period, side }: Move) =>
  `in ${graphTitle(data, period)}${side && `, by its arcs ${side}`}`;

/** The p-value of a move is an approximation that is not meant for the far tail. */
const pOf = ({ adjusted }: Move) => (adjusted < 1e-4 ? "<0.0001" : show(adjusted));

/** The vertices by their own changes, each at its own date. */
export function MoveRanking() {
  const { data, moves } = useWorkspace();
  const tested = data.summary.moves_tested;
  const clear = useMemo(() => moves.filter((move) => isSignificant(data, move.adjusted)), [moves]);
  if (moves.length === 0) return null;
  const listed = !tested ? moves : clear.length > 0 ? clear : moves.slice(0, 3);
  const items = (most: number) =>
    listed.slice(0, most).map((move) => ({
      vertex: move.vertex,
      period: move.period,
      cells: [show(move.score), ...(tested ? [pOf(move)] : [])],
      caption: dateOf(data, move),
    }));
  return (
    <VertexList
      title={
        !tested
          ? "Largest moves"
          : clear.length
            ? countOf(clear.length, "move", "moves")
            : "No clear move"
      }
      units={tested ? ["score", "adj. p"] : ["score"]}
      count={listed.length}
      items={items}
      first={4}
    >
      <p class="hint">
        {!tested
          ? "Ties come and go together here, so moves have no p-values. A score near 1 is ordinary."
          : clear.length > 0
            ? "Each took up with other partners."
            : "These come closest."}
      </p>
    </VertexList>
  );
}

/** One vertex's moves, and the groups that it belonged to. Each leads to its period. */
export function VertexHistory({ vertex }: { vertex: number }) {
  const { data, moves, change } = useWorkspace();
  const spells = useMemo(() => spellsOf(data, vertex), [data, vertex]);
  const tested = data.summary.moves_tested;
  const periodName = (title: string) => periodNames(data).names[data.titles.indexOf(title)];
  const own = moves.filter(
    (move) => move.vertex === vertex && (!tested || isSignificant(data, move.adjusted)),
  );
  if (tested === undefined && spells.length === 0) return null;
  return (
    <section aria-label="Its own history">
      <h3>Its own history</h3>
      {tested && own.length === 0 && <p>No move of its own stands out from chance.</p>}
      <ol class="rows">
        {own.map((move) => (
          <li>
            <button class="tie" onClick={() => change({ graph: move.period })}>
              <span>
                {tested ? "It moved" : "An untested move"} {dateOf(data, move)}
              </span>
              <small>
                score {show(move.score)}
                {tested && `, adjusted p ${pOf(move)}`}
              </small>
            </button>
          </li>
        ))}
        {spells.map(({ group, first, last }) => (
          <li>
            <button
              class="tie"
              onClick={() =>
                change({ graph: data.titles.indexOf(first), colour: MEMBERSHIP, only: [] })
              }
            >
              <span>
                {group ? `Group ${group}` : "No group"}{" "}
                <small>{[...new Set([first, last])].map(periodName).join(" – ")}</small>
              </span>
            </button>
          </li>
        ))}
      </ol>
    </section>
  );
}

function eventText(change: string, earlier: number, group: number): string {
  if (change === "split") return `Group ${group} split from group ${earlier}`;
  if (change === "merged") return `Group ${earlier} merged into group ${group}`;
  if (change === "born") return `Group ${group} appeared`;
  if (change === "died") return `Group ${earlier} vanished`;
  return `Group ${group} gained from group ${earlier}`;
}

/** The table "events". Each shows its groups in its period. */
export function GroupEvents() {
  const { data, change } = useWorkspace();
  const [most, setMost] = useState(6);
  if (!isFollowed(data)) return null;
  const table = data.tables("events");
  const sizes = table.numbers("vertices");
  const rows = table.where().sort((a, b) => sizes[b] - sizes[a]);
  function row(k: number) {
    const groups = ["earlier", "group"].map((title) => table.numbers(title)[k]);
    const [kind, period] = [table.text("change", k), data.titles.indexOf(table.text("period", k))];
    const only = groups.filter(Boolean).map(String);
    // A group that vanished has members only in the period before.
    const graph = kind === "died" ? period - 1 : period;
    return (
      <li>
        <button class="tie" onClick={() => change({ colour: MEMBERSHIP, only, graph })}>
          <span>{eventText(kind, groups[0], groups[1])}</span>
          <small>
            {countOf(sizes[k], "vertex", "vertices")}, in {graphTitle(data, period)}
          </small>
        </button>
      </li>
    );
  }
  return (
    <section aria-label="Communities through time">
      <h3>Communities through time</h3>
      <p class="hint">
        {rows.length > 0
          ? "The largest events come first. No test has judged them."
          : "No group changed."}{" "}
        <button class="link" onClick={() => change({ colour: MEMBERSHIP, only: [] })}>
          Colour by each period's groups
        </button>
      </p>
      <ol class="rows">{rows.slice(0, most).map(row)}</ol>
      {rows.length > most && (
        <button class="quiet" onClick={() => setMost(5 * most)}>
          Show more of the {counted(rows.length)}
        </button>
      )}
    </section>
  );
}
