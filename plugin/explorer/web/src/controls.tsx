// Choosing what the plots show, and their legend.
import type { Colouring } from "./colouring";
import { type Column, type Dataset, counted } from "./dataset";
import { COMPONENTS, DEGREE, LENGTHS, type View, axisName } from "./projection";

export function ViewControls({
  data,
  view,
  onView,
}: {
  data: Dataset;
  view: View;
  onView(view: View): void;
}) {
  const { dim } = data.summary;
  const components = Array.from({ length: dim > 2 ? COMPONENTS : 0 }, (_, k) => -1 - k);
  const axes = [...components, ...Array(dim).keys(), DEGREE];
  const choose = (side: number, axis: number) =>
    onView({ ...view, axes: side === 0 ? [axis, view.axes[1]] : [view.axes[0], axis] });
  return (
    <>
      {["Across", "Up"].map((name, side) => (
        <label>
          <span>{name}</span>
          <select
            aria-label={name}
            value={view.axes[side]}
            onChange={(event) => choose(side, Number(event.currentTarget.value))}
          >
            {axes.map((axis) => (
              <option value={axis}>{axisName(data, axis)}</option>
            ))}
          </select>
        </label>
      ))}
      <label title="Raw positions crowd at the origin, as the length of a row follows degree.">
        <span>Lengths</span>
        <select
          aria-label="Lengths"
          value={view.lengths}
          onChange={(event) =>
            onView({ ...view, lengths: LENGTHS[event.currentTarget.selectedIndex] })
          }
        >
          {LENGTHS.map((each) => (
            <option>{each}</option>
          ))}
        </select>
      </label>
    </>
  );
}

interface NameProps {
  data: Dataset;
  names: string[];
  onNames(names: string[]): void;
}

/** Shows vertices under a text attribute, as where their own names are only numbers. */
export function NameControl({ data, names, onNames }: NameProps) {
  const texts = data.columns.filter((column) => typeof column.values[0] === "string");
  const choices = [{ name: "name", values: data.names }, ...texts];
  return texts.length === 0 ? null : (
    <label>
      <span>Names</span>
      <select
        aria-label="Names"
        value={choices.findIndex((each) => each.values === names)}
        onChange={(event) => onNames(choices[event.currentTarget.selectedIndex].values as string[])}
      >
        {choices.map((each, k) => (
          <option value={k}>{each.name}</option>
        ))}
      </select>
    </label>
  );
}

interface ColourProps {
  data: Dataset;
  column: Column;
  colouring: Colouring;
  only: number | null;
  onColumn(column: Column): void;
  onOnly(level: number | null): void;
}

export function ColourControls({ data, column, colouring, only, onColumn, onOnly }: ColourProps) {
  const { levels, range, colours } = colouring;
  return (
    <>
      <label>
        <span>Colour</span>
        <select
          aria-label="Colour"
          value={data.columns.indexOf(column)}
          onChange={(event) => onColumn(data.columns[Number(event.currentTarget.value)])}
        >
          {data.columns.map((each, k) => (
            <option value={k}>{each.name}</option>
          ))}
        </select>
      </label>
      <div class="legend" role="group" aria-label="Legend">
        {levels?.map(({ label, count }, k) => (
          <button
            aria-pressed={only === k}
            title="Show only this"
            onClick={() => onOnly(only === k ? null : k)}
          >
            <i style={{ background: colours[k] }} />
            <span>{label}</span>
            <small>{counted(count)}</small>
          </button>
        ))}
        {range && (
          <>
            <div
              class="ramp"
              style={{ background: `linear-gradient(90deg, ${colours.slice(0, -1)})` }}
            />
            <small class="ends">
              <span>{range[0]}</span>
              <span>{colouring.title}</span>
              <span>{range[1]}</span>
            </small>
          </>
        )}
      </div>
    </>
  );
}
