// The operation's options as a form, which runs it again.
import { useEffect, useState } from "preact/hooks";
import { type Settings, commandOf, settingsOf } from "../data/command";
import type { Dataset, Option } from "../data/dataset";
import { type RunState, cancel, followRun, isLive, runState, startRun } from "../data/source";
import { ProgressBar } from "./progress";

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

const fieldsOf = (options: Option[], valueOf: (option: Option) => string | null): Settings =>
  Object.fromEntries(options.map((option) => [option.name, valueOf(option) ?? ""]));

export function RunForm({ data, onResult }: { data: Dataset; onResult(): Promise<void> }) {
  const options = optionsOf(data);
  const standing = fieldsOf(options, (option) => option.value);
  /** The fields, if they have changed since the result came. */
  const [edited, setEdited] = useState<Settings>();
  const [open, setOpen] = useState(false);
  const [state, setState] = useState<RunState>();
  const [failure, setFailure] = useState("");
  const values = edited ?? standing;
  const settings = settingsOf(options, values);
  const command = commandOf(data, options, settings);
  const isAhead = command !== commandOf(data, options, settingsOf(options, standing));

  async function follow(started: Promise<RunState>, fields: Settings) {
    setFailure("");
    try {
      await followRun(await started, setState);
      await onResult();
      setEdited((latest) => (latest === fields ? undefined : latest));
    } catch (error) {
      setFailure((error as Error).message);
    }
    setState(undefined);
  }

  // A run goes on through a reload. It may also have ended while the page loaded.
  useEffect(() => {
    if (!isLive) return;
    runState().then(
      (found) => {
        if (!found.running && found.version === data.version) return;
        const fields = fieldsOf(options, (option) => found.request[option.name] ?? option.default);
        setEdited(fields);
        setOpen(true);
        follow(Promise.resolve(found), fields);
      },
      (error) => setFailure(error.message),
    );
  }, []);

  function submit(event: Event) {
    event.preventDefault();
    if (!state) follow(startRun(settings), values);
  }

  return (
    <details open={open} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>{isLive ? "Run again" : "Options"}</summary>
      <form onSubmit={submit}>
        {options.map((option) => (
          <Field
            key={option.name}
            option={option}
            value={values[option.name]}
            onChange={(value) =>
              setEdited((others = standing) => ({ ...others, [option.name]: value }))
            }
          />
        ))}
        <code aria-label="Equivalent command">{command}</code>
        {isAhead && <small>The page does not show the result of these options yet.</small>}
        {isLive && (
          <div class="bar">
            <button class="primary" aria-disabled={state !== undefined}>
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
            <ProgressBar state={state} />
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
