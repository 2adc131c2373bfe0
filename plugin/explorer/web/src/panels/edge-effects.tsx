// The single edges that compare found to differ: all of them, or those at one vertex.
import { type Contrast, verbOf } from "../analysis/contrast";
import { counted, show } from "../data/format";
import { useWorkspace } from "./context";
import { VertexList } from "./lists";

export function EdgeEffects({ contrast, vertex }: { contrast: Contrast; vertex?: number }) {
  const { data, nameOf } = useWorkspace();
  const { trend, pairs = [], tested_edges: tested } = data.summary;
  if (data.subject !== "groups") return null;
  if (!contrast.edges)
    return <p class="hint">Single edges were not tested. See test-edges under Run again.</p>;
  const edges = contrast.edges.filter(
    ({ from, to }) => vertex === undefined || from === vertex || to === vertex,
  );
  const items = (most: number) =>
    edges.slice(0, most).map(({ from, to, effect, adjusted }) => ({
      vertex: from === vertex ? to : from,
      cells: [`${effect > 0 ? "+" : "−"}${show(Math.abs(effect))}`, show(adjusted)],
      caption:
        vertex === undefined
          ? `${data.directed ? "to" : "with"} ${nameOf(to)}`
          : data.directed
            ? `an arc ${from === vertex ? "out" : "in"}`
            : undefined,
    }));
  return (
    <VertexList
      title={`Edges that ${verbOf(data)[0]} (${counted(edges.length)})`}
      units={edges.length > 0 ? ["effect", "adj. p"] : []}
      count={edges.length}
      items={items}
      first={5}
    >
      <p class="hint">
        {pairs.length > 1
          ? "Of the edges that differ among the groups, those that differ most between these two."
          : edges.length === 0
            ? `None ${vertex === undefined ? `of the ${counted(tested ?? 0)} ` : ""}stands out from chance.`
            : trend
              ? `An effect is the change with one unit of ${trend}.`
              : "An effect is the second group's mean less the first's."}
      </p>
    </VertexList>
  );
}
