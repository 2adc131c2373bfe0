// Finding a vertex, and what there is to know of it.
import { useMemo, useState } from "preact/hooks";
import { type Dataset, cell, counted, show } from "./dataset";
import { type Scored, missingLinks, nearestTo, neighboursOf, search } from "./relations";

export interface Picking {
  data: Dataset;
  /** What the vertices are shown as. Where one is empty, its own name stands. */
  names: string[];
  onPick(vertex: number): void;
  onHover(vertex: number | null): void;
}

export function VertexButton({
  data,
  names,
  vertex,
  onPick,
  onHover,
}: Picking & { vertex: number }) {
  return (
    <button
      class="vertex"
      title={data.names[vertex]}
      onClick={() => onPick(vertex)}
      onPointerEnter={() => onHover(vertex)}
      onPointerLeave={() => onHover(null)}
    >
      {names[vertex] || data.names[vertex]}
    </button>
  );
}

export function VertexList({
  title,
  unit,
  items,
  ...picking
}: Picking & { title: string; unit?: string; items: Scored[] }) {
  const [shown, setShown] = useState(8);
  return (
    <section aria-label={title}>
      <h3>
        {title} <small>{unit ?? counted(items.length)}</small>
      </h3>
      <ol class="vertices">
        {items.slice(0, shown).map(({ vertex, value }) => (
          <li key={vertex}>
            <VertexButton {...picking} vertex={vertex} />
            <span>{value === undefined ? "" : show(value)}</span>
          </li>
        ))}
      </ol>
      {items.length > shown && (
        <button class="quiet" onClick={() => setShown(5 * shown)}>
          Show more
        </button>
      )}
    </section>
  );
}

export function Search(picking: Picking) {
  const [text, setText] = useState("");
  const found = useMemo(() => (text ? search(picking.data, text) : []), [picking.data, text]);
  const onPick = (vertex: number) => {
    setText("");
    picking.onPick(vertex);
  };
  return (
    <div>
      <input
        type="search"
        aria-label="Search by name"
        placeholder="Search by name"
        value={text}
        onInput={(event) => setText(event.currentTarget.value)}
        onKeyDown={(event) => event.key === "Enter" && found.length > 0 && onPick(found[0])}
      />
      {text && (
        <VertexList
          {...picking}
          onPick={onPick}
          title={found.length ? "Matches" : "No match"}
          unit=""
          items={found.map((vertex) => ({ vertex }))}
        />
      )}
    </div>
  );
}

function listsFor(data: Dataset, vertex: number, edges: Int32Array[], normalised: boolean) {
  return edges.flatMap((ends, layer) => {
    const where = data.compared ? ` in ${"AB"[layer]}` : "";
    const around = (direction?: "out" | "in") => ({
      title: (direction ? `Arcs ${direction}` : "Edges") + where,
      items: neighboursOf(ends, vertex, direction).map((other) => ({ vertex: other })),
    });
    return [
      ...(data.directed ? [around("out"), around("in")] : [around()]),
      {
        title: `Nearest${where}`,
        unit: "distance",
        items: nearestTo(data, layer, vertex, normalised),
      },
      // A comparison of directed graphs has out positions only. Other kinds estimate no edges.
      ...((data.compared && data.directed) || (data.summary.kind ?? "adjacency") !== "adjacency"
        ? []
        : [
            {
              title: `Likeliest missing links${where}`,
              unit: "score",
              items: missingLinks(data, layer, vertex, ends),
            },
          ]),
    ];
  });
}

export function VertexCard({
  vertex,
  edges,
  normalised,
  ...picking
}: Picking & { vertex: number; edges: Int32Array[]; normalised: boolean }) {
  const { data } = picking;
  const lists = useMemo(
    () => listsFor(data, vertex, edges, normalised),
    [data, vertex, edges, normalised],
  );
  return (
    <article aria-label="Vertex">
      <h2 title={data.names[vertex]}>{picking.names[vertex] || data.names[vertex]}</h2>
      <dl>
        {data.columns.map((column) => (
          <>
            <dt>{data.compared && column.name === "degree" ? "pooled degree" : column.name}</dt>
            <dd>{cell(column, vertex)}</dd>
          </>
        ))}
      </dl>
      {lists.map((list) => (
        <VertexList key={`${vertex} ${list.title}`} {...picking} {...list} />
      ))}
    </article>
  );
}
