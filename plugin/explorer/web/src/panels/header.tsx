// The headline, which is the answer in one sentence, and the buttons that save the page.
import { useMemo, useState } from "preact/hooks";
import { countOf } from "../data/format";
import { LIST_KINDS, download, isLive, pageWith } from "../data/source";
import { savePicture } from "../drawing/png";
import type { Theme } from "../drawing/theme";
import { useWorkspace } from "./context";
import { listsOf } from "./found-lists";

/** The lists of a larger graph's vertices take too long to wait for. They are saved if they are ready. */
const MOST_AWAITED = 100000;

function useHeadline(): [string, string] {
  const { data, communities } = useWorkspace();
  const { titles, summary, subject } = data;
  const found = useMemo(
    () => new Set([0, ...((data.community?.values ?? []) as Int32Array)]).size - 1,
    [data],
  );
  const vertices = countOf(data.count, "vertex", "vertices");
  if (subject === "pair") return [`${titles[0]} against ${titles[1]}`, summary.verdict ?? ""];
  if (subject !== "graph") {
    const [, , path, next = "--"] = data.command;
    const file = next.startsWith("--") || next === path ? `${path.split("/").at(-1)}: ` : "";
    const parts = subject === "series" ? "periods" : `graphs in ${summary.groups?.length} groups`;
    return [`${file}${titles.length} ${parts}, on ${vertices}`, summary.verdict ?? ""];
  }
  const size = `${vertices} and ${countOf(summary.edges ?? 0, data.directed ? "arc" : "edge", data.directed ? "arcs" : "edges")}`;
  if (!communities) return [titles[0], `${size}.`];
  return [
    titles[0],
    found === 1 && data.communitiesOption === "auto"
      ? `No communities stand clear of noise among ${size}.`
      : `${countOf(found, "community", "communities")} among ${size}.`,
  ];
}

export function Header({ theme, written }: { theme: Theme; written(): string }) {
  const { data, colouring } = useWorkspace();
  const [subject, finding] = useHeadline();
  const [saving, setSaving] = useState(false);
  const [failure, setFailure] = useState("");
  const caveat = data.notes.find((note) => note.startsWith("the densities differ"));
  const doubtful = data.summary.trusted === false;

  async function save() {
    if (saving) return;
    setSaving(true);
    setFailure("");
    if (data.subject === "graph" && data.count <= MOST_AWAITED)
      await Promise.allSettled(LIST_KINDS.map((kind) => listsOf(data, kind)));
    await pageWith(written(), data.version).then(
      (page) => download("predsub.html", page),
      (error) => setFailure(`The page was not saved: ${error.message}.`),
    );
    setSaving(false);
  }

  return (
    <header class={doubtful ? "doubtful" : ""}>
      <span class="brand">PredSub</span>
      <div class="headline">
        <small>{subject}</small>
        <h1>
          {doubtful && <b class="badge">Cannot be trusted</b>} {finding}
        </h1>
        {caveat && <small>Note that {caveat}.</small>}
        {failure && (
          <p role="alert" class="failure">
            {failure}
          </p>
        )}
      </div>
      <div class="bar">
        <button
          onClick={() => savePicture([...document.querySelectorAll("canvas")], colouring, theme)}
        >
          Export PNG
        </button>
        {isLive && (
          <button aria-busy={saving} onClick={save}>
            {saving ? "Saving…" : "Save page"}
          </button>
        )}
      </div>
    </header>
  );
}
