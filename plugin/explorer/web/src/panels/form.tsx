// The operation's options as a form, which runs it again.
import { useState } from "preact/hooks";
import type { Dataset, Option } from "../data/dataset";
import { type Progress, cancel, isLive, rerun } from "../data/source";

function quote(word: string): string {
  return /^[\w./:,=+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

function words(option: Option, value: string, files: Dataset["files"]): string[] {
  if (option.type === "boolean") return [`--${option.name}`];
  return [`--${option.name}`, option.type === "list" ? (files[option.name] ?? "FILE") : value];
}

/** The form is taller than most windows, and Enter submits it from any field. */
function reveal(element: Element | null) {
  element?.scrollIntoView({ block: "nearest" });
}

function Field({
  option,
  value,
  onChange,
}: {
  option: Option;
  value: string;
  onChange(value: string): void;
}) {
  const shared = {
    name: option.name,
    disabled: !isLive || option.name === "every", // the periods were cut as the file was read
    "aria-label": option.name,
    "aria-description": option.help,
  };
  const onInput = (event: Event) => onChange((event.currentTarget as HTMLInputElement).value);
  return (
    <label title={option.help}>
      <span>{option.name}</span>
      {option.type === "boolean" ? (
        <input
          {...shared}
          type="checkbox"
          checked={value === "true"}
          onChange={(event) => onChange(String(event.currentTarget.checked))}
        />
      ) : option.choices ? (
        <select {...shared} value={value} onChange={onInput}>
          {option.choices.map((choice) => (
            <option>{choice}</option>
          ))}
        </select>
      ) : option.type === "list" ? (
        <textarea
          {...shared}
          rows={1}
          placeholder="one on each line"
          value={value}
          onInput={onInput}
        />
      ) : (
        <input {...shared} value={value} placeholder={option.default ?? ""} onInput={onInput} />
      )}
    </label>
  );
}

/** The explorer sets the first two itself, and does not take the others. */
const HIDDEN = ["positions", "keep-edges", "attributes", "from"];

/** The operation's options that the reader may set, and one of the explorer's own. */
function optionsOf(data: Dataset): Option[] {
  const own = data.options.filter(({ name, output }) => !output && !HIDDEN.includes(name));
  const help = "How many communities to find, or a column that numbers them";
  const communities: Option = {
    name: "communities",
    help,
    type: "text",
    default: "auto",
    value: data.communitiesOption,
  };
  return data.subject === "graph" ? [communities, ...own] : own;
}

export function RunForm({ data, onResult }: { data: Dataset; onResult(): Promise<void> }) {
  const options = optionsOf(data);
  const [values, setValues] = useState(
    Object.fromEntries(options.map((each) => [each.name, each.value ?? ""])),
  );
  const [state, setState] = useState<Progress | null>(null);
  const [failure, setFailure] = useState("");
  const valueOf = (option: Option) => values[option.name].trim();
  // An option that was given means something even at its default, as --max-dim does for features.
  const isMeant = (option: Option) =>
    valueOf(option) !== option.default || (option.given && valueOf(option) === option.value);
  const changed = options.filter((option) => valueOf(option) && isMeant(option));
  const command = [
    ...data.command,
    ...changed.flatMap((option) => words(option, valueOf(option), data.files)),
  ];
  if (changed.some((option) => option.name === "communities")) command[1] = "explore"; // its own

  async function submit(event: Event) {
    event.preventDefault();
    if (state) return;
    setFailure("");
    try {
      await rerun(
        Object.fromEntries(changed.map((option) => [option.name, valueOf(option)])),
        setState,
      );
      await onResult();
    } catch (error) {
      setFailure((error as Error).message);
    }
    setState(null);
  }

  return (
    <details>
      <summary>{isLive ? "Run again" : "Options"}</summary>
      <form onSubmit={submit}>
        {options.map((option) => (
          <Field
            key={option.name}
            option={option}
            value={values[option.name]}
            onChange={(value) => setValues((others) => ({ ...others, [option.name]: value }))}
          />
        ))}
        <code aria-label="Equivalent command">{command.map(quote).join(" ")}</code>
        {isLive && (
          <div class="bar">
            <button class="primary" aria-disabled={state !== null}>
              Run
            </button>
            {state && (
              <button type="button" onClick={cancel}>
                Cancel
              </button>
            )}
          </div>
        )}
        {state && (
          <div role="status" ref={reveal}>
            {state.fraction >= 0 ? <progress value={state.fraction} /> : <progress />}
            <small>
              {state.phase}
              {state.secondsLeft >= 1 && `, ${Math.round(state.secondsLeft)} s left`}
            </small>
          </div>
        )}
        {failure && (
          <p role="alert" class="failure" ref={reveal}>
            {failure}. The last result still stands.
          </p>
        )}
      </form>
    </details>
  );
}
