// Who is in a set of vertices: what it is made of, its leading members, and its ties to the rest.
import { sum } from "d3-array";
import { useMemo } from "preact/hooks";
import { type Grouping, type Level, plainLevel } from "../analysis/grouping";
import { leading } from "../analysis/relations";
import { tiesOfCommunity, tiesOfSet } from "../analysis/ties";
import { importanceOf, isRanked } from "../data/dataset";
import { amount, countOf, counted, percent } from "../data/format";
import type { Chosen } from "../shown";
import { useWorkspace } from "./context";
import { OpenButton } from "./divisions";
import { ShareRow, VertexList } from "./lists";
import { RawNote } from "./vertex-change";

const MOST_ROWS = 6;

/** The indices of the largest values that are not zero. */
const largest = (values: ArrayLike<number>) =>
  Array.from(values, (_, k) => k)
    .filter((k) => values[k] !== 0)
    .sort((a, b) => values[b] - values[a]);

function Composition({ grouping, vertices }: { grouping: Grouping; vertices: Int32Array }) {
  const counts = useMemo(() => {
    const all = new Uint32Array(grouping.levels.length);
    for (const vertex of vertices) all[grouping.index[vertex]]++;
    return all;
  }, [grouping, vertices]);
  const order = largest(counts);
  const rows = order
    .slice(0, MOST_ROWS)
    .map((k) => ({ level: grouping.levels[k], count: counts[k] }));
  const others = order.slice(MOST_ROWS);
  if (others.length > 0)
    rows.push({ level: plainLevel(`${others.length} more`), count: sum(others, (k) => counts[k]) });
  return (
    <section aria-label={`By ${grouping.column.name}`}>
      <h3>By {grouping.column.name}</h3>
      <ol class="rows">
        {rows.map(({ level, count }) => (
          <ShareRow
            level={level}
            share={count / vertices.length}
            cells={[counted(count), percent(count / vertices.length)]}
          />
        ))}
      </ol>
    </section>
  );
}

/** `community` is the number of the community that the vertices are, if they are just one. */
function Ties({ marks, community }: { marks: Uint8Array; community?: number }) {
  const { data, sides, graphs, colouring, tieGroups } = useWorkspace();
  const grouping = colouring.grouping ?? tieGroups;
  const tables = community && data.subject === "graph" ? data.clustering?.tables : undefined;
  const found = useMemo(
    () =>
      tables
        ? [tiesOfCommunity(data, tables("blocks"), community as number, grouping as Grouping)]
        : sides.map((side) => tiesOfSet(side, marks, grouping)),
    [sides, marks, grouping, tables],
  );
  const signed = useMemo(() => graphs[0]?.weights?.some((each) => each < 0), [graphs]);
  if (graphs.length === 0) return null;
  const totals = found[0].outside.map((_, k) => sum(found, (each) => each.outside[k]));
  const [inside, outside] = [sum(found, (each) => each.inside), sum(totals)];
  const order = largest(totals);
  // As in cluster, a share counts the members' ends of edges, and an edge among them has two.
  const row = (level: Level, weights: number[], ends = 1) => {
    const share = Math.max(0, (ends * sum(weights)) / (2 * inside + outside || 1));
    return (
      <ShareRow
        level={level}
        share={share}
        cells={[...weights.map(amount), ...(weights.length > 1 ? [] : [percent(share)])]}
      />
    );
  };
  const others = order.slice(MOST_ROWS);
  return (
    <section aria-label="Ties">
      <h3>
        <span class="name">Their ties</span>
        {(sides.length > 1
          ? sides.map((side) => side.title)
          : [!graphs[0].weights ? "edges" : tables && isRanked(data) ? "ranks" : "weight", "share"]
        ).map((title) => (
          <small class={sides.length > 1 ? "cell title" : "cell"} title={title}>
            {title}
          </small>
        ))}
      </h3>
      <ol class="rows">
        {row(
          plainLevel("among themselves"),
          found.map((each) => each.inside),
          2,
        )}
        {order.slice(0, MOST_ROWS).map((k) =>
          row(
            grouping?.levels[k] ?? plainLevel("the rest"),
            found.map((each) => each.outside[k]),
          ),
        )}
        {others.length > 0 &&
          row(
            plainLevel(`${others.length} more`),
            found.map((each) => sum(others, (k) => each.outside[k])),
          )}
      </ol>
      {sides.length > 1 && <RawNote />}
      {sides.length === 1 && (
        <p class="hint">
          In the shares, an edge among them counts for both of its ends.
          {tables && signed && " Negative edges are left out."}
        </p>
      )}
    </section>
  );
}

export function Profile({ chosen }: { chosen: Chosen }) {
  const { data, view, change, fit, colouring, kept, communities, labels } = useWorkspace();
  const { vertices, marks, hidden } = chosen;
  const searching = view.query.trim() !== "";
  const filter = kept.map((k) => colouring.grouping?.levels[k].name).join(" and ");
  const byFilter = !searching && !view.selection;
  const title = searching
    ? `${countOf(vertices.length, "match", "matches")} for “${view.query.trim()}”`
    : byFilter
      ? filter
      : `${counted(vertices.length)} selected`;
  // Matches come in their own order. The lists are kept, as the panel is redrawn with each pan.
  const members = useMemo(() => new Map<number, number[]>(), [chosen]);
  const items = (most: number) => {
    if (!members.has(most))
      members.set(
        most,
        searching
          ? [...vertices.subarray(0, most)]
          : leading(data, vertices, most).map((each) => each.vertex),
      );
    return (members.get(most) as number[]).map((vertex) => ({
      vertex,
      cells: [amount(importanceOf(data)[vertex])],
    }));
  };
  const sole = byFilter && kept.length === 1 ? colouring.grouping?.levels[kept[0]] : undefined;
  const groupings = [communities, ...labels.slice(0, 3)].filter(
    (each) => each && !(sole && each === colouring.grouping),
  ) as Grouping[];
  return (
    <article aria-label="Selection">
      <div class="bar">
        <h2 tabIndex={-1}>{title}</h2>
        {sole && <OpenButton group={Number(sole.key)} marks={marks} />}
        {vertices.length > 0 && <button onClick={() => fit(marks)}>Zoom to</button>}
        <button
          onClick={() =>
            change(
              searching
                ? { query: "" }
                : byFilter
                  ? { only: [] }
                  : { query: "", selection: undefined },
            )
          }
        >
          Clear
        </button>
      </div>
      <p class="hint" role="status">
        {countOf(vertices.length, "vertex", "vertices")}, {percent(vertices.length / data.count)} of
        all
        {!byFilter && filter && `, within ${filter}`}.{" "}
        {hidden > 0 && (
          <button class="link" onClick={() => change({ only: [] })}>
            Show the {counted(hidden)} outside the filter
          </button>
        )}
      </p>
      {vertices.length > 0 && (
        <>
          <VertexList
            title={searching ? "Matches" : "Leading members"}
            units={[data.importance.name]}
            count={vertices.length}
            items={items}
            zoom={searching}
          />
          {groupings.map((grouping) => (
            <Composition grouping={grouping} vertices={vertices} />
          ))}
          <Ties
            marks={marks}
            community={sole && colouring.grouping === communities ? Number(sole.key) : undefined}
          />
        </>
      )}
    </article>
  );
}
