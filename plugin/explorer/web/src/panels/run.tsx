// The run itself: what it found in words, its charts, and its notes.
import { NullDistribution, Spectrum } from "./charts";
import { useWorkspace } from "./context";

export function Notes() {
  const { notes } = useWorkspace().data;
  return notes.length === 0 ? null : (
    <section aria-label="Warnings">
      <h3>Notes and warnings</h3>
      <ul class="warnings">
        {notes.map((note) => (
          <li>
            {note
              .split(/(--[a-z-]+)/)
              .map((part, k) => (k % 2 ? <span class="flag">{part}</span> : part))}
          </li>
        ))}
      </ul>
    </section>
  );
}

export function AboutRun() {
  const { summary, text, subject } = useWorkspace().data;
  const lines = text.trim().split("\n");
  const body = (
    <>
      {lines.map((line) => (
        <p>{line}</p>
      ))}
      {summary.eigenvalues && <Spectrum summary={summary} />}
    </>
  );
  return (
    <section aria-label="Summary">
      {summary.null_sample && <NullDistribution summary={summary} />}
      {subject === "graph" ? (
        <>
          <h3>The embedding</h3>
          {body}
        </>
      ) : (
        <details>
          <summary>The whole report</summary>
          {body}
        </details>
      )}
    </section>
  );
}

export function Hints() {
  const { subject } = useWorkspace().data;
  return (
    <section aria-label="How to explore">
      <h2>Who is where?</h2>
      <ul class="hints">
        <li>
          <b>Click a name in the legend</b> for its members and their ties. Shift adds another.
        </li>
        <li>
          <b>Click a vertex,</b> or search for one, for its edges and its{" "}
          {subject === "series" ? "path through the periods" : "likeliest missing links"}.
        </li>
        <li>
          <b>Lasso a blob,</b> or hold Shift and drag around it, to see who is in it.
        </li>
        <li>
          <b>Zoom in</b> for names and edges.
        </li>
      </ul>
    </section>
  );
}
