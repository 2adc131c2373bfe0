// What there is to know of one vertex.
import { useMemo } from "preact/hooks";
import { isModelled } from "../analysis/contrast";
import { isUnreached } from "../analysis/projection";
import { type Fate, type Tie, fateOf, sizeOf } from "../analysis/ties";
import { type Column, type Dataset, cell, importanceOf } from "../data/dataset";
import { amount, counted } from "../data/format";
import { Activity } from "./activity";
import { BackButton } from "./back";
import { useWorkspace } from "./context";
import { EdgeEffects } from "./edge-effects";
import { VertexHistory } from "./following";
import { MissingLinks, SimilarVertices } from "./found-lists";
import { LevelName, VertexDot, VertexList, listing } from "./lists";
import { TiesByGroup, VertexVerdict } from "./vertex-change";

/** The edges of one graph; or between two sides, those gained, lost, reweighted and kept. */
function useTieLists(vertex: number) {
  const { data, graphs, sides, ties } = useWorkspace();
  return useMemo(() => {
    const importance = importanceOf(data);
    const otherEnd = (tie: Tie) => (tie.from === vertex ? tie.to : tie.from);
    const sorted = ties.toSorted(
      (a, b) => sizeOf(b) - sizeOf(a) || importance[otherEnd(b)] - importance[otherEnd(a)],
    );
    const averaged = sides.some((side) => side.graphs.length > 1);
    const weighted = averaged || graphs[0]?.weights !== undefined;
    const fates: Fate[] =
      sides.length < 2
        ? ["kept"]
        : averaged
          ? ["reweighted", "gained", "lost", "kept"]
          : ["gained", "lost", "reweighted", "kept"];
    const kinds = data.directed ? ["Arcs out", "Arcs in"] : ["Edges"];
    return fates.flatMap((fate) =>
      kinds.flatMap((kind) => {
        const own = sorted.filter(
          (tie) =>
            fateOf(tie) === fate &&
            (!data.directed || (tie.from === vertex) === (kind === "Arcs out")),
        );
        const columns = !weighted
          ? []
          : { gained: [1], lost: [0], reweighted: [0, 1], kept: [0] }[fate];
        if (own.length === 0) return [];
        return [
          {
            title: `${sides.length > 1 ? `${kind} ${fate}` : kind} (${counted(own.length)})`,
            units:
              columns.length > 1
                ? ["before", "after"]
                : columns.map(() => (averaged ? "mean" : "weight")),
            ...listing(
              own.map((tie) => ({
                vertex: otherEnd(tie),
                cells: columns.map((k) => amount(tie.weights[k])),
              })),
            ),
          },
        ];
      }),
    );
  }, [ties]);
}

/** What a column is called on the card, or nothing if the card has it in another place. */
function factTitle({ subject, summary }: Dataset, { name, fromInput }: Column) {
  if (fromInput || subject === "graph") return name;
  if (/^(degree|strength)$/.test(name)) return `pooled ${name}`;
  if (!/^(score|p_adjusted)(_\d+)?$/.test(name)) return name;
  return (summary.pairs?.length ?? 0) > 1 ? `${name}, all groups` : undefined;
}

export function VertexCard({ vertex }: { vertex: number }) {
  const shown = useWorkspace();
  const { data, graphs, change, singleOut, nameOf, namesColumn, communities, contrast } = shown;
  const lists = useTieLists(vertex);
  const single = data.subject === "graph";
  const { grouping } = shown.colouring;
  const divisions = new Set([communities, grouping?.column.ungrouped ? grouping : undefined]);
  const facts = data.columns.filter(
    (column) => column !== data.community && column !== namesColumn && factTitle(data, column),
  );
  return (
    <article aria-label="Vertex">
      <div class="bar">
        <h2 tabIndex={-1}>{nameOf(vertex)}</h2>
        <BackButton />
        <button onClick={() => change({ picked: undefined })}>Close</button>
      </div>
      {data.apart?.[vertex] ? (
        <p class="note">It is not connected to the rest of the graph.</p>
      ) : (
        isUnreached(data, vertex) && <p class="note">It is unreached: no dimension describes it.</p>
      )}
      {contrast && <VertexVerdict vertex={vertex} contrast={contrast} />}
      <dl>
        {[...divisions].map((each) => {
          const level = each?.levels[each.index[vertex]];
          return (
            each &&
            level && (
              <>
                <dt>
                  {!single && each === communities && "pooled "}
                  {each.column.name}
                </dt>
                <dd>
                  <button class="vertex" onClick={() => singleOut(each, [level.key])}>
                    <LevelName level={level} />
                  </button>
                </dd>
              </>
            )
          );
        })}
        {namesColumn && (
          <>
            <dt>name</dt>
            <dd>{data.names[vertex]}</dd>
          </>
        )}
        {facts.map((column) => (
          <>
            <dt>{factTitle(data, column)}</dt>
            <dd>
              {column === shown.column && <VertexDot vertex={vertex} />}
              {cell(column, vertex)}
            </dd>
          </>
        ))}
      </dl>
      <VertexHistory vertex={vertex} />
      {contrast && <EdgeEffects contrast={contrast} vertex={vertex} />}
      {(data.subject === "groups" || data.subject === "series") && <Activity vertex={vertex} />}
      {contrast && (
        <p class="hint">
          From <q>{contrast.sides[0].title}</q> to <q>{contrast.sides[1].title}</q>
          {contrast.sides.some((side) => side.graphs.length > 1) &&
            (graphs[0].weights
              ? ", by the mean weights"
              : ", by the share of the graphs that have each edge")}
          {isModelled(data) && ", without any adjustment"}:
        </p>
      )}
      {graphs.length === 0 && (
        <p class="hint" role="status">
          Loading the edges…
        </p>
      )}
      {contrast && <TiesByGroup vertex={vertex} />}
      {lists.map((list) => (
        <VertexList key={list.title} first={single ? 8 : 5} {...list} />
      ))}
      {single && <MissingLinks vertex={vertex} />}
      {single && <SimilarVertices vertex={vertex} />}
    </article>
  );
}
