// Stepping between the levels of communities, and opening one.
import { useMemo } from "preact/hooks";
import { divisionName, divisionNamed, hasLevel, insideOf } from "../analysis/divisions";
import { countOf, show } from "../data/format";
import { WHOLE } from "../drawing/frame";
import { useWorkspace } from "./context";

export function LevelSteps() {
  const { data, view, change, column } = useWorkspace();
  const division = divisionNamed(data, column.name);
  if (!division || !data.clustering || !hasLevel(data, 2)) return null;
  const { level, within } = division;
  const scales = data.clustering.tables("scales");
  const [groups, stability] = ["groups", "stability"].map((title) => scales.numbers(title));
  const step = (title: string, to: number) => (
    <button
      disabled={!hasLevel(data, to) || to === within?.level}
      onClick={() => change({ colour: divisionName(data, { level: to, within }), only: [] })}
    >
      {title}
    </button>
  );
  return (
    <div class="steps" role="group" aria-label="Levels">
      <div class="bar">
        {step("Coarser", level - 1)}
        {step("Finer", level + 1)}
        {within && (
          <button
            onClick={() =>
              change({
                colour: divisionName(data, { level: within.level }),
                only: [String(within.group)],
                cameras: { ...view.cameras, map: WHOLE },
              })
            }
          >
            Leave
          </button>
        )}
      </div>
      <small role="status">
        Level {level} of {groups.length}
        {within ? ", opened" : `: ${countOf(groups[level - 1], "group", "groups")}`}
        {Number.isFinite(stability[level - 1]) && `, stability ${show(stability[level - 1])}`}
      </small>
    </div>
  );
}

/** Shows the parts of the one community that the legend keeps, if a finer level divides it. */
export function OpenButton({ group, marks }: { group: number; marks: Uint8Array }) {
  const { data, change, fit, column } = useWorkspace();
  const inside = useMemo(() => {
    const division = divisionNamed(data, column.name);
    return division && group > 0 ? insideOf(data, division.level, group) : undefined;
  }, [column, group]);
  if (!inside) return null;
  return (
    <button
      title="Show the smaller communities inside it"
      onClick={() => {
        fit(marks);
        change({ colour: divisionName(data, inside), only: [] });
      }}
    >
      Open
    </button>
  );
}
