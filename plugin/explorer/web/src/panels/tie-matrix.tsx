// The change in the ties between each two groups, as a matrix.
import { sum } from "d3-array";
import { useMemo } from "preact/hooks";
import { type Contrast, untestableOf } from "../analysis/contrast";
import type { Grouping } from "../analysis/grouping";
import { type TieCell, cellsOf } from "../analysis/tie-cells";
import { hasOrderedTies } from "../data/dataset";
import { amount, shortened } from "../data/format";
import { useWorkspace } from "./context";
import { Dot, useLegendColour } from "./lists";

/** In pixels: the panel's width, the room for the groups' names, and the least size of a cell that
 * leaves them legible. A wider matrix scrolls. */
const [WIDTH, LEFT, TOP, LEAST_STEP] = [272, 104, 66, 10.5];

export function TieMatrix({ contrast, grouping }: { contrast: Contrast; grouping: Grouping }) {
  const { data, singleOut } = useWorkspace();
  const colourOf = useLegendColour();
  const { groups, cells } = useMemo(() => cellsOf(data, contrast, grouping), [contrast, grouping]);
  const total = sum(cells.flat(), (cell) => cell && Math.abs(cell.before) + Math.abs(cell.after));
  if (groups.length < 2 || total === 0) return null;
  // A cell with few ties can double by chance, so it stays pale.
  const few = (0.05 * total) / groups.length ** 2;
  const step = Math.max(LEAST_STEP, Math.min(30, (WIDTH - LEFT) / groups.length));
  const width = Math.max(WIDTH, LEFT + step * groups.length);
  const tested = contrast.findings?.ties !== undefined && !untestableOf(data, contrast);
  const link = hasOrderedTies(data) ? "to" : "and";

  function Cell({ row, column, cell }: { row: number; column: number; cell?: TieCell }) {
    const [one, other] = [groups[row], groups[column]];
    const { before = 0, after = 0, significant = false } = cell ?? {};
    const shift = (after - before) / (Math.abs(before) + Math.abs(after) + few);
    const figures = cell ? `${amount(before)} to ${amount(after)}` : "no change";
    return (
      <g
        transform={`translate(${LEFT + step * column} 0)`}
        onClick={() => singleOut(grouping, [...one.keys, ...other.keys])}
      >
        <title>{`${one.level.name} ${link} ${other.level.name}: ${figures}`}</title>
        <rect class="empty" width={step - 0.8} height={step - 0.8} />
        <rect
          class={shift > 0 ? "gained" : "lost"}
          width={step - 0.8}
          height={step - 0.8}
          fill-opacity={Math.min(tested && !significant ? 0.35 : 0.85, 1.4 * Math.abs(shift))}
        />
        {significant && (
          <text class="sign" x={step / 2 - 0.4} y={step / 2 + 3} text-anchor="middle">
            {shift > 0 ? "+" : "−"}
          </text>
        )}
      </g>
    );
  }

  return (
    <>
      <div class="sideways">
        <svg
          class="matrix"
          viewBox={`0 0 ${width} ${TOP + step * groups.length}`}
          style={{ minWidth: width > WIDTH ? width : undefined }}
          role="img"
          aria-label="The change in the ties between each two groups"
        >
          {groups.map(({ level }, row) => (
            <>
              <text
                transform={`translate(${LEFT + step * (row + 0.5) + 3} ${TOP - 4}) rotate(-90)`}
              >
                {shortened(level.name, 11)}
              </text>
              <g transform={`translate(0 ${TOP + step * row})`}>
                <text x={LEFT - (colourOf(level) ? 15 : 5)} y={step / 2 + 3.2} text-anchor="end">
                  {shortened(level.name, 15)}
                </text>
                <circle cx={LEFT - 7} cy={step / 2} r={3.6} fill={colourOf(level) ?? "none"} />
                {cells[row].map((cell, column) => Cell({ row, column, cell }))}
              </g>
            </>
          ))}
        </svg>
      </div>
      <p class="hint">
        <Dot colour="var(--gained)" /> gained <Dot colour="var(--lost)" /> lost.{" "}
        {data.directed && "Arcs run from row to column. "}
        {data.onRight && `Rows are the side “${data.sideTitles[0]}”. `}
        {cells.flat().some((cell) => cell?.significant) && "A sign marks a change beyond chance."}
        {width > WIDTH && ` It has ${groups.length} columns, and may scroll sideways.`}
      </p>
    </>
  );
}
