// What there is to know of one vertex.
import { useEffect, useMemo, useState } from "preact/hooks";
import { isUnreached } from "../analysis/projection";
import { nearestTo } from "../analysis/relations";
import { type Fate, type Tie, fateOf, sizeOf } from "../analysis/ties";
import { type Dataset, cell, importanceOf } from "../data/dataset";
import { amount, counted, show } from "../data/format";
import { type Links, loadLinks } from "../data/source";
import { projectionOf } from "../pictures";
import { Activity } from "./activity";
import { LevelName, VertexList, listing, useWorkspace } from "./lists";

const requests = new WeakMap<Dataset, Promise<Links>>();

/** The missing links of a result, which are asked for once. */
export function linksOf(data: Dataset): Promise<Links> {
  if (!requests.has(data)) requests.set(data, loadLinks());
  return requests.get(data) as Promise<Links>;
}

function MissingLinks({ vertex }: { vertex: number }) {
  const { data } = useWorkspace();
  const [outcome, setOutcome] = useState<{ data: Dataset; links?: Links; failure?: string }>();
  useEffect(() => {
    linksOf(data).then(
      (links) => setOutcome({ data, links }),
      (error) => setOutcome({ data, failure: error.message }),
    );
  }, [data]);
  const { links, failure } = outcome?.data === data ? outcome : ({} as NonNullable<typeof outcome>);
  const width = links ? links.targets.length / data.count : 0;
  const items = Array.from({ length: width }, (_, k) => vertex * width + k)
    .map((at) => ({ vertex: links?.targets[at] ?? -1, cells: [show(links?.values[at] ?? NaN)] }))
    .filter((item) => item.vertex >= 0);
  if (links && items.length === 0) return null;
  return (
    <VertexList title="Likeliest missing links" units={links && [links.unit]} {...listing(items)}>
      {!links && (
        <p class="hint" role="status">
          {failure
            ? `None: ${failure}.`
            : `Finding them for all ${counted(data.count)} vertices at once. You can go on meanwhile.`}
        </p>
      )}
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
  const { data, graphs, view, change, nameOf, namesColumn, communities, contrast, chosen } =
    useWorkspace();
  const lists = useTieLists(vertex);
  const single = data.operation === "embed";
  const nearest = useMemo(
    () =>
      single
        ? nearestTo(data, vertex, projectionOf(data, view.projection).lengths === "normalised")
        : [],
    [data, vertex, view.projection],
  );
  const community = communities?.levels[communities.index[vertex]];
  const facts = data.columns.filter(
    (column) => column !== data.community && column !== namesColumn,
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
              <button
                class="vertex"
                onClick={() =>
                  change({
                    colour: data.community?.name,
                    only: [community.key],
                    picked: undefined,
                    query: "",
                    selection: undefined,
                  })
                }
              >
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
      {(data.operation === "compare" || data.operation === "track") && <Activity vertex={vertex} />}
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
