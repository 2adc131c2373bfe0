// The table of the chosen vertices, or of all. Only the rows in sight are in the page.
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { vertexSheet } from "../analysis/sheets";
import { cell } from "../data/dataset";
import { countOf } from "../data/format";
import type { Values } from "../data/payload";
import { useWorkspace } from "./context";
import { Export } from "./export";
import { useSize } from "./hooks";
import { VertexDot } from "./lists";

/** The height of a row in pixels, as the style sheet sets it. */
const ROW = 24;
/** Browsers lay out nothing much taller. A longer table scrolls by more than a row for each row. */
const MOST_HEIGHT = 8e6;

/** Blanks come last either way. Text that is all numbers is sorted as numbers. */
function sorted(vertices: Int32Array, values: Values, descending: boolean): Int32Array {
  const sign = descending ? -1 : 1;
  const numbers = new Float64Array(values.length);
  let isText = false;
  for (const vertex of vertices) {
    const value = values[vertex];
    numbers[vertex] = value === "" ? NaN : Number(value);
    isText ||= typeof value === "string" && value !== "" && Number.isNaN(numbers[vertex]);
  }
  const isBlank = (vertex: number) =>
    isText ? values[vertex] === "" : Number.isNaN(numbers[vertex]);
  const { compare } = new Intl.Collator("en");
  const all = vertices.slice();
  const known = vertices.filter((vertex) => !isBlank(vertex));
  known.sort(
    isText
      ? (a, b) => sign * compare(values[a] as string, values[b] as string) || a - b
      : (a, b) => sign * (numbers[a] - numbers[b]) || a - b,
  );
  all.set(known);
  all.set(vertices.filter(isBlank), known.length);
  return all;
}

export function Table() {
  const { data, view, change, chosen, communities, namesColumn, nameOf, visit, hover } =
    useWorkspace();
  const columns = [
    ...(namesColumn ? [namesColumn] : []),
    { name: "name", values: data.names, isFlag: false, fromInput: false },
    ...data.columns.filter((column) => column !== namesColumn),
  ];
  const scores = data.columns.find(
    (column) => /^score(_1)?$/.test(column.name) && !column.fromInput,
  );
  const sort = view.sort ?? { column: (scores ?? data.importance).name, descending: true };
  const vertices = useMemo(() => {
    const all = chosen?.vertices ?? new Int32Array(data.count).map((_, k) => k);
    const by = columns.find((column) => column.name === sort.column);
    return by ? sorted(all, by.values, sort.descending) : all;
  }, [data, chosen, sort.column, sort.descending]);

  const scroller = useRef<HTMLDivElement>(null);
  const [, height] = useSize(scroller);
  const [scrolled, setScrolled] = useState(0);
  const [active, setActive] = useState(0);
  const inSight = Math.max(1, Math.floor(height / ROW) - 1);
  const lastStart = Math.max(0, vertices.length - inSight);
  const travel = Math.min(MOST_HEIGHT, lastStart * ROW);
  const start = Math.min(lastStart, Math.round((scrolled / (travel || 1)) * lastStart));
  const scrollTo = (row: number) => {
    const top = (row / (lastStart || 1)) * travel;
    scroller.current?.scrollTo({ top });
    setScrolled(top);
  };
  useLayoutEffect(() => {
    scrollTo(0);
    setActive(0);
  }, [vertices]);

  function onKeyDown(event: KeyboardEvent) {
    const steps: Record<string, number> = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: inSight,
      PageUp: -inSight,
      End: Infinity,
      Home: -Infinity,
    };
    if (event.target !== event.currentTarget || vertices.length === 0) return;
    if (event.key === "Enter") visit(vertices[active]);
    if (!steps[event.key]) return;
    event.preventDefault();
    const row = Math.max(0, Math.min(vertices.length - 1, active + steps[event.key]));
    setActive(row);
    scrollTo(Math.max(row - inSight + 1, Math.min(start, row)));
  }

  const textOf = (column: (typeof columns)[number], vertex: number) => {
    const level = column === data.community && communities?.levels[communities.index[vertex]];
    if (level) return level.isRest ? level.name : `${level.key}: ${level.name}`;
    return column === namesColumn ? nameOf(vertex) : cell(column, vertex);
  };
  const isText = (column: (typeof columns)[number]) =>
    typeof column.values[0] === "string" || column === data.community;
  // The widths come from the first rows, so that they stay the same while the table scrolls.
  const widths = useMemo(
    () =>
      columns.map((column) => {
        const lengths = Array.from(vertices.subarray(0, 100), (k) => textOf(column, k).length);
        return `${Math.min(32, Math.max(column.name.length + 2, ...lengths)) + 4}ch`;
      }),
    [vertices, nameOf],
  );
  return (
    <section class="table" aria-label="Table">
      <div class="bar">
        <strong>
          {countOf(vertices.length, "row", "rows")}
          {view.query.trim() && ` for “${view.query.trim()}”`}
        </strong>
        <Export label="Export CSV" name="selection" sheet={() => vertexSheet(data, vertices)} />
        <button onClick={() => change({ table: false })}>Hide</button>
      </div>
      <div
        class="scroll"
        ref={scroller}
        tabIndex={-1}
        onScroll={(event) => setScrolled(event.currentTarget.scrollTop)}
      >
        <div style={{ height: height + travel }}>
          <table
            role="grid"
            tabIndex={0}
            aria-label="Vertices. Arrows move, and Enter picks."
            aria-rowcount={vertices.length + 1}
            aria-activedescendant={`row-${active}`}
            onKeyDown={onKeyDown}
          >
            <thead>
              <tr>
                {columns.map((column, at) => (
                  <th
                    style={{ width: widths[at] }}
                    class={isText(column) ? "text" : ""}
                    aria-sort={
                      sort.column !== column.name
                        ? "none"
                        : sort.descending
                          ? "descending"
                          : "ascending"
                    }
                  >
                    <button
                      onClick={() =>
                        change({
                          sort: {
                            column: column.name,
                            descending:
                              sort.column === column.name ? !sort.descending : !isText(column),
                          },
                        })
                      }
                    >
                      {column.name}
                    </button>
                  </th>
                ))}
              </tr>
            </thead>
            <tbody onPointerLeave={() => hover()}>
              {Array.from(vertices.subarray(start, start + inSight), (vertex, k) => (
                <tr
                  id={`row-${start + k}`}
                  class={start + k === active ? "active" : ""}
                  aria-rowindex={start + k + 2}
                  aria-selected={vertex === view.picked}
                  onPointerEnter={() => hover(vertex)}
                  onClick={() => {
                    setActive(start + k);
                    visit(vertex);
                  }}
                >
                  {columns.map((column, at) => (
                    <td class={isText(column) ? "text" : ""}>
                      {at === 0 && <VertexDot vertex={vertex} />}
                      {textOf(column, vertex)}
                    </td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      </div>
    </section>
  );
}
