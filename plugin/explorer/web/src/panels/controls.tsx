// Choosing what the plots show, and their legend.
import { divisionNamed } from "../analysis/divisions";
import { MEMBERSHIP, isFollowed } from "../analysis/following";
import { COMPONENTS, DEGREE, LENGTHS, type Projection, axisName } from "../analysis/projection";
import { graphTitle } from "../data/dataset";
import { counted } from "../data/format";
import { projectionOf } from "../pictures";
import { WHOLE } from "../drawing/frame";
import { useWorkspace } from "./context";
import { LevelSteps } from "./divisions";
import { moveWithArrows } from "./hooks";
import { LevelName } from "./lists";

interface ChoiceProps<T> {
  label: string;
  help?: string;
  value: T;
  choices: [T, string][];
  onChoose(value: T): void;
}

export function Choice<T>({ label, help, value, choices, onChoose }: ChoiceProps<T>) {
  return (
    <label title={help}>
      <span>{label}</span>
      <select
        aria-label={label}
        value={choices.findIndex(([each]) => each === value)}
        onChange={(event) => onChoose(choices[event.currentTarget.selectedIndex][0])}
      >
        {choices.map(([, text], k) => (
          <option value={k}>{text}</option>
        ))}
      </select>
    </label>
  );
}

export function AxisControls() {
  const { data, view, change } = useWorkspace();
  const projection = projectionOf(data, view.projection);
  const { dim } = data.summary;
  const components = Array.from({ length: dim > 2 ? COMPONENTS : 0 }, (_, k) => -1 - k);
  const axes = [...components, ...Array(dim).keys(), DEGREE];
  const set = (changes: Partial<Projection>) =>
    change({
      projection: { ...projection, ...changes },
      cameras: { ...view.cameras, dimensions: WHOLE },
    });
  return (
    <div class="bar">
      {["Across", "Up"].map((label, side) => (
        <Choice
          label={label}
          value={projection.axes[side]}
          choices={axes.map((axis) => [axis, axisName(data, axis)])}
          onChoose={(axis) => set({ axes: projection.axes.with(side, axis) as [number, number] })}
        />
      ))}
      <Choice
        label="Lengths"
        help="Raw positions crowd at the origin, as the length of a row follows degree."
        value={projection.lengths}
        choices={LENGTHS.map((each) => [each, each])}
        onChoose={(lengths) => set({ lengths })}
      />
    </div>
  );
}

function Levels() {
  const { view, change, colouring, kept, column } = useWorkspace();
  function toggle(key: string, adding: boolean) {
    const others = view.only.filter((each) => each !== key);
    const [has, alone] = [others.length < view.only.length, others.length === 0];
    const only = adding ? (has ? others : [...others, key]) : has && alone ? [] : [key];
    change({ colour: column.name, only, picked: undefined });
  }
  return (
    <div class="legend" role="group" aria-label="Legend" onKeyDown={moveWithArrows}>
      {colouring.grouping?.levels.map((level, k) => (
        <button
          tabIndex={k === (kept[0] ?? 0) ? 0 : -1}
          aria-pressed={kept.includes(k)}
          onClick={(event) => toggle(level.key, event.shiftKey || event.ctrlKey || event.metaKey)}
        >
          <LevelName level={level} />
          <small class="count">{counted(level.count)}</small>
        </button>
      ))}
    </div>
  );
}

export function ColourControls() {
  const { data, change, column, namesColumn, colouring, graph } = useWorkspace();
  const names = [
    ...data.columns.map(({ name }) => name),
    ...(isFollowed(data) ? [MEMBERSHIP] : []),
  ];
  const texts = data.columns.filter((each) => each.fromInput && typeof each.values[0] === "string");
  const { range, colours } = colouring;
  return (
    <section class="colours" aria-label="Colours and names">
      {texts.length > 0 && (
        <Choice
          label="Names"
          value={namesColumn?.name ?? "name"}
          choices={["name", ...texts.map((each) => each.name)].map((name) => [name, name])}
          onChoose={(names) => change({ names })}
        />
      )}
      <Choice
        label="Colour"
        value={(divisionNamed(data, column.name) && data.community?.name) || column.name}
        choices={names.map((name) => [name, name])}
        onChoose={(colour) => change({ colour, only: [] })}
      />
      <LevelSteps />
      {column.name === MEMBERSHIP && (
        <small class="steps">
          {graph < 0 ? "Each vertex's last group" : `In ${graphTitle(data, graph)}`}
        </small>
      )}
      {range ? (
        <div role="group" aria-label="Legend">
          <div
            class="ramp"
            style={{ background: `linear-gradient(90deg, ${colours.slice(0, -1)})` }}
          />
          <small class="ends">
            <span>{range[0]}</span>
            <span>{colouring.title}</span>
            <span>{range[1]}</span>
          </small>
        </div>
      ) : (
        <Levels />
      )}
    </section>
  );
}
