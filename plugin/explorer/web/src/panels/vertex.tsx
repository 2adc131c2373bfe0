// What there is to know of one vertex.
import { useEffect, useMemo, useState } from "preact/hooks";
import { isUnreached } from "../analysis/projection";
import { highest, nearestTo } from "../analysis/relations";
import { type Fate, type Tie, fateOf, sizeOf } from "../analysis/ties";
import { type Column, type Dataset, cell, importanceOf } from "../data/dataset";
import { amount, counted, show } from "../data/format";
import { type Links, loadLinks } from "../data/source";
import { projectionOf } from "../pictures";
import { Activity } from "./activity";
import { useWorkspace } from "./context";
import { type Item, LevelName, VertexList, listing } from "./lists";

const requests = new WeakMap<Dataset, Promise<Links>>();

/** The missing links of a result, which are asked for once. */
export function linksOf(data: Dataset): Promise<Links> {
  const request = requests.get(data) ?? loadLinks(data.version);
  requests.set(data, request);
  request.catch(() => requests.delete(data)); // the next vertex tries again
  return request;
}

/** In a two-mode graph only the left side has links of its own. A vertex on the right gets those
 * that lead to it. */
function linksAt(data: Dataset, { targets, values }: Links, vertex: number): Item[] {
  const width = targets.length / data.count;
  const found = data.onRight?.[vertex]
    ? highest(targets.length, width, (at) => (targets[at] === vertex ? values[at] : NaN)).map(
        ({ vertex: at }) => [Math.floor(at / width), at],
      )
    : Array.from({ length: width }, (_, k) => [targets[vertex * width + k], vertex * width + k]);
  return found
    .filter(([other]) => other >= 0)
    .map(([other, at]) => ({ vertex: other, cells: [show(values[at])] }));
}

function MissingLinks({ vertex }: { vertex: number }) {
  const { data } = useWorkspace();
  const [outcome, setOutcome] = useState<{ data: Dataset; links?: Links; failure?: string }>();
  useEffect(() => {
    linksOf(data).then(
      (links) => setOutcome({ data, links }),
      (error) => setOutcome({ data, failure: error.message }),
    );
  }, [data, vertex]);
  const { links, failure } = outcome?.data === data ? outcome : ({} as NonNullable<typeof outcome>);
  const items = useMemo(() => (links ? linksAt(data, links, vertex) : []), [links, vertex]);
  return (
    <VertexList title="Likeliest missing links" units={links && [links.unit]} {...listing(items)}>
      {!links && (
        <p class="hint" role="status">
          {failure
            ? `None: ${failure}.`
            : `Finding them for all ${counted(data.count)} vertices at once. You can go on meanwhile.`}
        </p>
      )}
      {links && items.length === 0 && <p class="hint">None stands out.</p>}
      {links?.method === "model" && (
        <p class="hint">By the embedding alone: the graph is too small for the blend.</p>
      )}
    </VertexList>
  );
}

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

export function VertexCard({ vertex }: { vertex: number }) {
  const {
    data,
    graphs,
    view,
    change,
    singleOut,
    nameOf,
    namesColumn,
    communities,
    contrast,
    chosen,
  } = useWorkspace();
  const lists = useTieLists(vertex);
  const single = data.subject === "graph";
  const nearest = useMemo(
    () =>
      single
        ? nearestTo(data, vertex, projectionOf(data, view.projection).lengths === "normalised")
        : [],
    [data, vertex, view.projection],
  );
  const community = communities?.levels[communities.index[vertex]];
  // A series has scores for each change point, and the card has those of the one shown.
  const ofOtherChange = ({ name, fromInput }: Column) =>
    !fromInput && /_\d+$/.test(name) && !name.endsWith(`_${contrast?.findings?.change}`);
  const facts = data.columns.filter(
    (column) => column !== data.community && column !== namesColumn && !ofOtherChange(column),
  );
  return (
    <article aria-label="Vertex">
      <div class="bar">
        <h2 tabIndex={-1}>{nameOf(vertex)}</h2>
        <button onClick={() => change({ picked: undefined })}>{chosen ? "Back" : "Close"}</button>
      </div>
      {data.apart?.[vertex] ? (
        <p class="note">It is not connected to the rest of the graph.</p>
      ) : (
        isUnreached(data, vertex) && <p class="note">It is unreached: no dimension describes it.</p>
      )}
      <dl>
        {community && (
          <>
            <dt>community</dt>
            <dd>
              <button class="vertex" onClick={() => singleOut(communities, [community.key])}>
                <LevelName level={community} />
              </button>
            </dd>
          </>
        )}
        {namesColumn && (
          <>
            <dt>name</dt>
            <dd>{data.names[vertex]}</dd>
          </>
        )}
        {facts.map((column) => (
          <>
            <dt>
              {!single && !column.fromInput && /^(degree|strength)$/.test(column.name)
                ? `pooled ${column.name}`
                : column.name}
            </dt>
            <dd>{cell(column, vertex)}</dd>
          </>
        ))}
      </dl>
      {(data.subject === "groups" || data.subject === "series") && <Activity vertex={vertex} />}
      {contrast && (
        <p class="hint">
          From <q>{contrast.sides[0].title}</q> to <q>{contrast.sides[1].title}</q>
          {contrast.sides.some((side) => side.graphs.length > 1) &&
            (graphs[0].weights
              ? ", by the mean weights"
              : ", by the share of the graphs that have each edge")}
          :
        </p>
      )}
      {graphs.length === 0 && (
        <p class="hint" role="status">
          Loading the edges…
        </p>
      )}
      {lists.map((list) => (
        <VertexList key={list.title} first={single ? 8 : 5} {...list} />
      ))}
      {single && <MissingLinks vertex={vertex} />}
      {nearest.length > 0 && (
        <VertexList
          title="Nearest in the embedding"
          units={["distance"]}
          {...listing(nearest.map((each) => ({ ...each, cells: [show(each.value)] })))}
        />
      )}
    </article>
  );
}
