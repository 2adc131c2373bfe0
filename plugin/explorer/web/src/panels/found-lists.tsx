// The lists that the operations links and similar give a vertex.
import { useEffect, useState } from "preact/hooks";
import type { Dataset } from "../data/dataset";
import { counted, percent, show } from "../data/format";
import { type ListKind, type Lists, loadLists } from "../data/source";
import { useWorkspace } from "./context";
import { type Item, VertexList, listing } from "./lists";
import { ListProgress } from "./progress";

const requests: Record<ListKind, WeakMap<Dataset, Promise<Lists>>> = {
  links: new WeakMap(),
  similar: new WeakMap(),
};

/** A result's lists of one kind, which are asked for once. */
export function listsOf(data: Dataset, kind: ListKind): Promise<Lists> {
  const request = requests[kind].get(data) ?? loadLists(kind, data.version);
  requests[kind].set(data, request);
  request.catch(() => requests[kind].delete(data)); // the next vertex tries again
  return request;
}

/** The lists once they have come, and until then a note to show in their place. */
function useLists(kind: ListKind, vertex: number) {
  const { data } = useWorkspace();
  const [outcome, setOutcome] = useState<{ data: Dataset; lists?: Lists; failure?: string }>();
  useEffect(() => {
    listsOf(data, kind).then(
      (lists) => setOutcome({ data, lists }),
      (error) => setOutcome({ data, failure: error.message }),
    );
  }, [data, vertex]);
  const { lists, failure } = outcome?.data === data ? outcome : ({} as NonNullable<typeof outcome>);
  const status = !lists && (
    <p class="hint" role="status">
      {failure
        ? `None: ${failure}.`
        : `Finding them for all ${counted(data.count)} vertices at once. You can go on meanwhile.`}
      {!failure && <ListProgress kind={kind} />}
    </p>
  );
  return { data, lists, status };
}

function rowOf(
  data: Dataset,
  { targets, values }: Lists,
  vertex: number,
  write: (value: number) => string,
  above = -Infinity,
): Item[] {
  const width = targets.length / data.count;
  return Array.from({ length: width }, (_, k) => vertex * width + k)
    .filter((at) => targets[at] >= 0 && values[at] > above)
    .map((at) => ({ vertex: targets[at], cells: [write(values[at])] }));
}

export function MissingLinks({ vertex }: { vertex: number }) {
  const { data, lists, status } = useLists("links", vertex);
  // A score of 0 or less is no reason to expect an edge.
  const items = lists ? rowOf(data, lists, vertex, show, 0) : [];
  return (
    <VertexList title="Likeliest missing links" units={lists && [lists.unit]} {...listing(items)}>
      {status}
      {lists && items.length === 0 && <p class="hint">None stands out.</p>}
      {lists?.summary.method === "model" && (
        <p class="hint">By the embedding alone: the graph is too small for the blend.</p>
      )}
    </VertexList>
  );
}

export function SimilarVertices({ vertex }: { vertex: number }) {
  const { data, lists, status } = useLists("similar", vertex);
  // Many cosines are close to 1, where three digits would not tell them apart.
  const items = lists ? rowOf(data, lists, vertex, (value) => value.toFixed(4)) : [];
  return (
    <VertexList title="Most similar vertices" units={lists && [lists.unit]} {...listing(items)}>
      {status}
      {lists && items.length === 0 && <p class="hint">None: it has no features to compare.</p>}
      {items.length > 0 && lists?.summary.exact === false && (
        <p class="hint">
          The search finds about {percent(lists.summary.recall ?? NaN)} of the exact nearest.
        </p>
      )}
    </VertexList>
  );
}
