// The headline, which is the answer in one sentence, and the buttons that save the page.
import { useMemo, useState } from "preact/hooks";
import { countOf } from "../data/format";
import { download, isLive } from "../data/source";
import type { Theme } from "../drawing/theme";
import { useWorkspace } from "./context";
import { Figure } from "./figure";
import { useSaving } from "./save";
import type { KeyProps } from "./stage";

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
    const design = summary.trend ? `along ${summary.trend}` : `in ${summary.groups?.length} groups`;
    const parts = subject === "series" ? "periods" : `graphs ${design}`;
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

interface Props extends KeyProps {
  theme: Theme;
  written(): string;
}

export function Header({ written, ...figure }: Props) {
  const { data } = useWorkspace();
  const [subject, finding] = useHeadline();
  const saving = useSaving(written);
  const [exporting, setExporting] = useState(false);
  const [failure, setFailure] = useState("");
  const caveat = data.notes.find((note) => note.startsWith("the densities differ"));
  const doubtful = data.summary.trusted === false;
  const headline = () => (
    <>
      <small>{subject}</small>
      <h1>
        {doubtful && <b class="badge">Cannot be trusted</b>} {finding}
      </h1>
      {caveat && <small>Note that {caveat}.</small>}
    </>
  );

  async function savePicture(picture: Promise<Blob>) {
    try {
      download("predsub.png", await picture);
      setFailure("");
    } catch (error) {
      setFailure(`The picture was not saved: ${(error as Error).message}`);
    }
    setExporting(false);
  }

  return (
    <header class={doubtful ? "doubtful" : ""}>
      <span class="brand">PredSub</span>
      <div class="headline">
        {headline()}
        {saving.report}
        {failure && (
          <p role="alert" class="failure">
            {failure}
          </p>
        )}
      </div>
      <div class="bar">
        <button onClick={() => setExporting(true)}>Export PNG</button>
        {isLive && saving.button}
      </div>
      {exporting && (
        <Figure {...figure} onDrawing={savePicture}>
          {headline()}
        </Figure>
      )}
    </header>
  );
}
