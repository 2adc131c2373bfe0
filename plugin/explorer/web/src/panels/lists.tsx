// Lists of vertices and of levels, as every panel shows them.
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import type { Level } from "../analysis/grouping";
import { GREY } from "../analysis/palette";
import { counted } from "../data/format";
import { useWorkspace } from "./context";

export const Dot = ({ colour }: { colour: string }) => (
  <i class="dot" style={{ background: colour }} />
);

/** On the right side of a two-mode graph it is a square, as on the map. */
export function VertexDot({ vertex }: { vertex: number }) {
  const { data, colouring } = useWorkspace();
  const background = colouring.colours[colouring.index[vertex]];
  return <i class={data.onRight?.[vertex] ? "dot square" : "dot"} style={{ background }} />;
}

/** A level has its colour only while the legend shows it. Other columns use the same colours, so
 * their dots would contradict the legend. */
export function useLegendColour() {
  const levels = useWorkspace().colouring.grouping?.levels;
  return (level: Level) => (levels?.includes(level) ? level.colour : undefined);
}

export function LevelDot({ level }: { level: Level }) {
  const colour = useLegendColour()(level);
  return colour ? <Dot colour={colour} /> : null;
}

export function LevelName({ level }: { level: Level }) {
  return (
    <>
      <LevelDot level={level} />
      <span class="name" title={`${level.name} ${level.detail}`.trim()}>
        {level.name} {level.detail && <small>{level.detail}</small>}
      </span>
    </>
  );
}

/** Goes to a vertex, and first to a period if one is given. */
function useVisit(zoom?: boolean) {
  const { change, visit } = useWorkspace();
  return (vertex: number, period?: number) => {
    if (period !== undefined) change({ graph: period });
    visit(vertex, zoom);
  };
}

export function VertexButton({
  vertex,
  zoom,
  period,
}: {
  vertex: number;
  zoom?: boolean;
  period?: number;
}) {
  const { data, view, nameOf, hover } = useWorkspace();
  const visit = useVisit(zoom);
  return (
    <button
      class="vertex"
      title={data.names[vertex]}
      aria-current={vertex === view.picked}
      onClick={() => visit(vertex, period)}
      onPointerEnter={() => hover(vertex)}
      onPointerLeave={() => hover()}
    >
      <VertexDot vertex={vertex} />
      <span class="name">{nameOf(vertex)}</span>
    </button>
  );
}

export interface Item {
  vertex: number;
  cells: string[];
  /** A second line. */
  caption?: string;
  /** The period that a click shows. */
  period?: number;
}

interface ListProps {
  title: string;
  /** The titles of the cells. */
  units?: string[];
  count: number;
  /** The first so many items. */
  items(most: number): Item[];
  first?: number;
  zoom?: boolean;
  children?: ComponentChildren;
}

/** A list that starts short, and grows until it holds all. */
export function VertexList({
  title,
  units = [],
  count,
  items,
  first = 8,
  zoom,
  children,
}: ListProps) {
  const visit = useVisit(zoom);
  const [wanted, setMost] = useState(first);
  const most = count <= wanted + 2 ? count : wanted; // the button would take a row itself
  const grow = (event: Event) => {
    const list = (event.currentTarget as Element).previousElementSibling;
    setMost(5 * most);
    // The button may go, so the focus moves on to the first new item.
    setTimeout(() => list?.children[most]?.querySelector("button")?.focus());
  };
  return (
    <section aria-label={title}>
      <h3>
        <span class="name">{title}</span>
        {units.map((unit) => (
          <small class="cell">{unit}</small>
        ))}
      </h3>
      {children}
      <ol class="rows">
        {items(most).map(({ vertex, cells, caption, period }) => (
          <li class={caption && "captioned"}>
            <VertexButton vertex={vertex} zoom={zoom} period={period} />
            {cells.map((cell) => (
              <span class="cell">{cell}</span>
            ))}
            {caption && (
              <small>
                {period === undefined ? (
                  caption
                ) : (
                  <button class="link" tabIndex={-1} onClick={() => visit(vertex, period)}>
                    {caption}
                  </button>
                )}
              </small>
            )}
          </li>
        ))}
      </ol>
      {count > most && (
        <button class="quiet" onClick={grow}>
          Show more of the {counted(count)}
        </button>
      )}
    </section>
  );
}

/** The props of a list whose items are all at hand. */
export const listing = (all: Item[]) => ({
  count: all.length,
  items: (most: number) => all.slice(0, most),
});

/** A level with a bar for its share, and some figures. */
export function ShareRow({
  level,
  share,
  cells,
}: {
  level: Level;
  share: number;
  cells: string[];
}) {
  const colour = useLegendColour()(level) ?? GREY;
  return (
    <li class="share" style={{ "--share": `${100 * share}%`, "--colour": colour }}>
      <LevelName level={level} />
      {cells.map((cell) => (
        <span class="cell">{cell}</span>
      ))}
    </li>
  );
}
