// The labels that classify predicted: how far to trust them, and which vertices to look at.
import { useMemo } from "preact/hooks";
import { highest } from "../analysis/relations";
import { type Prediction, cell } from "../data/dataset";
import { countOf, percent, show } from "../data/format";
import { useWorkspace } from "./context";
import { VertexList, listing } from "./lists";

const MOST_DOUBTFUL = 100;

/** The table "suspects". */
function Suspects({ run }: { run: NonNullable<Prediction["run"]> }) {
  const table = run.tables("suspects");
  const items = table.where().map((row) => ({
    vertex: table.vertex(row),
    cells: [show(table.numbers("probability")[row])],
    caption: `is labelled ${table.text("label", row)}, and looks like ${table.text("predicted", row)}`,
  }));
  if (items.length === 0) return null;
  return (
    <VertexList
      title="Labels that look wrong"
      units={["probability"]}
      first={3}
      {...listing(items)}
    />
  );
}

export function Predictions({ prediction }: { prediction: Prediction }) {
  const { data, change, column } = useWorkspace();
  const { predicted, doubt, run } = prediction;
  const doubtful = useMemo(
    () =>
      highest(data.count, MOST_DOUBTFUL, (k) => (doubt.values[k] as number) || NaN).map(
        ({ vertex, value }) => ({ vertex, cells: [show(value)], caption: cell(predicted, vertex) }),
      ),
    [prediction],
  );
  return (
    <section aria-label="Predictions">
      <h3>Predicted {run?.summary.by ?? "labels"}</h3>
      {run && (
        <p>
          For {countOf(run.summary.unlabelled, "vertex", "vertices")} without a label.{" "}
          {run.summary.held_out > 0 &&
            typeof run.summary.held_out_accuracy === "number" &&
            `Of the known labels that were held out, ${percent(run.summary.held_out_accuracy)} were predicted rightly.`}
          {run.summary.beats_guessing === false && <b> That is no better than guessing.</b>}
        </p>
      )}
      <div class="bar">
        {[predicted, doubt].map((each) => (
          <button
            aria-pressed={each === column}
            onClick={() => change({ colour: each.name, only: [] })}
          >
            Colour by {each === doubt ? "doubt" : "prediction"}
          </button>
        ))}
      </div>
      {column === doubt && (
        <p class="hint">
          Doubt is the chance that a prediction is wrong. Vertices without one are grey.
        </p>
      )}
      {doubtful.length > 0 && (
        <VertexList title="Most doubtful" units={["doubt"]} first={3} {...listing(doubtful)} />
      )}
      {run && <Suspects run={run} />}
    </section>
  );
}
