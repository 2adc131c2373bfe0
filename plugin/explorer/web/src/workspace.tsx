// One result on the screen: the plots in the middle, the overview to their left, and the details of
// whatever is chosen to their right.
import { useEffect, useState } from "preact/hooks";
import type { Grouping } from "./analysis/grouping";
import { boundsOf } from "./analysis/places";
import type { Dataset, Graph } from "./data/dataset";
import { type Camera, cameraAt } from "./drawing/frame";
import type { Theme } from "./drawing/theme";
import { useBrowserHistory } from "./history";
import { WorkspaceContext } from "./panels/context";
import { ColourControls } from "./panels/controls";
import { Differences, Ranking } from "./panels/differences";
import { ExportEdges, ExportTies } from "./panels/export";
import { RunForm } from "./panels/form";
import { GroupEvents } from "./panels/following";
import { Header } from "./panels/header";
import { useFocusKeeper, useUndoKeys } from "./panels/hooks";
import { Predictions } from "./panels/predictions";
import { Profile } from "./panels/profile";
import { AboutRun, Hints, Notes } from "./panels/run";
import { Search, moveAmongMatches } from "./panels/search";
import { Stage } from "./panels/stage";
import { VertexCard } from "./panels/vertex";
import { usePictures } from "./pictures";
import { useShown } from "./shown";
import { useView } from "./view";

interface Props {
  data: Dataset;
  graphs: Graph[];
  theme: Theme;
  onResult(): Promise<void>;
}

/** A search zooms in until about this many vertices would be in view, if they lay evenly. */
const VERTICES_IN_VIEW = 2000;

export function Workspace({ data, graphs, theme, onResult }: Props) {
  const [view, change, written, steps] = useView(data);
  const shown = useShown(data, graphs, view, change);
  const { tab, chosen, contrast } = shown;
  const { pictures, share } = usePictures(shown);
  const [hovered, hover] = useState<number>();
  const { points, extent } = pictures[0];
  const camera = view.cameras[tab];
  const moved = (next: Camera) => ({ cameras: { ...view.cameras, [tab]: next } });
  useFocusKeeper("article h2", "canvas");
  // On a narrow screen the lists are below the plot, where a choice would not be seen.
  useEffect(() => {
    if (view.picked !== undefined || view.only.length > 0)
      document.querySelector("canvas")?.scrollIntoView({ block: "nearest" });
  }, [view.picked, view.only]);

  function visit(vertex: number, zoom = false) {
    const k = Math.max(camera.k, zoom ? Math.sqrt(data.count / VERTICES_IN_VIEW) : 0);
    const there = cameraAt(extent, [points.x[vertex], points.y[vertex]], k);
    const offCentre = Math.max(Math.abs(there.x - camera.x), Math.abs(there.y - camera.y));
    change({ picked: vertex, ...(k > camera.k || offCentre * k > 0.47 ? moved(there) : {}) });
    hover(undefined);
  }

  useBrowserHistory(view, steps.vertices, (earlier) => {
    change(earlier);
    if (earlier.picked !== undefined) visit(earlier.picked);
  });
  useUndoKeys(steps.undo);

  function fit(marks: Uint8Array) {
    const [left, right, bottom, top] = boundsOf([points], (vertex) => marks[vertex] > 0);
    const share = Math.max(
      (right - left) / (extent[1] - extent[0]),
      (top - bottom) / (extent[3] - extent[2]),
    );
    const k = Math.min(0.88 / share, Math.max(2, Math.sqrt(data.count / 50)));
    change(moved(cameraAt(extent, [(left + right) / 2, (bottom + top) / 2], k)));
  }

  const singleOut = ({ column }: Grouping, keys: string[]) =>
    change({
      colour: column.name,
      only: [...new Set(keys)],
      query: "",
      selection: undefined,
      picked: undefined,
    });

  /** Escape takes back one choice at a time. */
  function onKeyDown({ key, target }: KeyboardEvent) {
    if (key !== "Escape" || (target as Element).closest("form")) return;
    if (view.picked !== undefined) change({ picked: undefined });
    else if (view.query) change({ query: "" });
    else change(view.selection ? { selection: undefined } : { only: [] });
  }

  const searching = view.query.trim() !== "" && view.picked === undefined;
  return (
    <WorkspaceContext.Provider value={{ ...shown, visit, fit, singleOut, hover }}>
      <div class={searching ? "workspace searching" : "workspace"} onKeyDown={onKeyDown}>
        <Header {...{ pictures, share, theme, written }} />
        <Search steps={steps} />
        <Stage {...{ pictures, share, hovered, theme }} />
        <aside
          class="details"
          aria-label="Details"
          onKeyDown={moveAmongMatches}
          key={view.picked ?? (chosen ? "chosen" : "")}
        >
          {view.picked !== undefined ? (
            <>
              <VertexCard vertex={view.picked} />
              <ExportEdges vertex={view.picked} />
            </>
          ) : chosen ? (
            <Profile chosen={chosen} />
          ) : (
            <>
              {contrast ? <Differences contrast={contrast} /> : <Hints />}
              <ExportTies />
              <GroupEvents />
              {data.prediction && <Predictions prediction={data.prediction} />}
              <Notes />
              <AboutRun />
            </>
          )}
        </aside>
        <aside class="overview" aria-label="Overview">
          <Ranking />
          <ColourControls />
          <RunForm data={data} onResult={onResult} />
        </aside>
      </div>
    </WorkspaceContext.Provider>
  );
}
