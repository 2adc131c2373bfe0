// The middle of the page: the plots, and the controls that steer them.
import { useMemo, useState } from "preact/hooks";
import { isModelled, rawnessOf } from "../analysis/contrast";
import { graphTitle } from "../data/dataset";
import { percent } from "../data/format";
import { type Camera, LEAST_ZOOM, MOST_ZOOM, WHOLE, ZOOM_STEP } from "../drawing/frame";
import { Plot } from "../drawing/plot";
import type { Picture } from "../drawing/picture";
import type { Theme } from "../drawing/theme";
import type { Tab } from "../view";
import { useWorkspace } from "./context";
import { AxisControls, Choice } from "./controls";
import { GraphMap } from "./graph-map";
import { isNarrow } from "./hooks";
import { Table } from "./table";
import { Timeline } from "./timeline";

function Switch<T>({ label, value, choices, onChoose }: Parameters<typeof Choice<T>>[0]) {
  return (
    <div class="switch" role="group" aria-label={label}>
      {choices.map(([each, text]) => (
        <button aria-pressed={each === value} title={text} onClick={() => onChoose(each)}>
          {text}
        </button>
      ))}
    </div>
  );
}

export interface KeyProps {
  pictures: Picture[];
  /** Of the variance, which the plot's axes hold. */
  share?: number;
}

/** How to read the plot, and how much it holds. */
export function Key({ pictures: [picture], share }: KeyProps) {
  const { data, graphs, graph, contrast } = useWorkspace();
  const signed = useMemo(
    () => graphs.some(({ weights }) => weights?.some((each) => each < 0)),
    [graphs],
  );
  const { dim } = data.summary;
  if (share !== undefined)
    return (
      <p class="keys">
        These axes hold {percent(share)} of the variance in the{" "}
        {dim === 1 ? "one dimension" : `${dim} dimensions`}.
      </p>
    );
  return (
    <p class="keys">
      {!data.map && <span>There is no map; the notes say why.</span>}
      {graph >= 0 ? (
        <span>
          Vertices lie among their neighbours in {graphTitle(data, graph)}.{" "}
          {picture.picked === undefined && "Those without edges are faded."}
        </span>
      ) : (
        !contrast && <span>Close vertices have like neighbours. Long distances mean little.</span>
      )}
      {data.onRight && (
        <span>
          Discs: {data.sideTitles[0]}. Squares: {data.sideTitles[1]}.
        </span>
      )}
      {signed && !contrast && (
        <span>Dashed edges are negative, and play no part in the map or the communities.</span>
      )}
      {picture.movers.some((each) => each.move) ? (
        <span>Arrows: where the most changed vertices moved their ties.</span>
      ) : (
        picture.movers.length > 0 &&
        picture.picked === undefined && <span>Rings: the most changed vertices.</span>
      )}
      {picture.path.length > 1 && (
        <span>
          <i class="line path" /> path through the periods
        </span>
      )}
      {contrast && graph < 0 && (
        <span>
          Edges or weight: <i class="line gained" /> gained <i class="line lost" /> lost
          {!isModelled(data) && rawnessOf(data) && `, ${rawnessOf(data)}`}
        </span>
      )}
    </p>
  );
}

interface Props extends KeyProps {
  hovered?: number;
  theme: Theme;
}

export function Stage({ pictures, share, hovered, theme }: Props) {
  const { data, view, change, tab, graph, pair, chosen, hover } = useWorkspace();
  const [lassoing, setLassoing] = useState(false);
  const { pairs = [] } = data.summary;
  const camera = view.cameras[tab];
  const onCamera = (next: Camera) => change({ cameras: { ...view.cameras, [tab]: next } });
  // A few matches are all in the list beside the plot.
  const hasTable =
    view.table ??
    (chosen !== undefined && !isNarrow() && !(view.query && chosen.vertices.length <= 10));
  return (
    <main>
      <div class="bar tools">
        {data.map && data.layers.length > 0 && (
          <Switch<Tab>
            label="Plot"
            value={tab}
            choices={[
              ["map", "Map"],
              ["dimensions", "Dimensions"],
            ]}
            onChoose={(next) => change({ tab: next })}
          />
        )}
        {data.subject === "pair" && tab === "map" && (
          <Switch
            label="Graph"
            value={graph}
            choices={[
              [-1, "Both"],
              [0, data.titles[0]],
              [1, data.titles[1]],
            ]}
            onChoose={(next) => change({ graph: next })}
          />
        )}
        {pairs.length > 1 && (
          <Choice
            label="Groups"
            value={pair}
            choices={pairs.map(({ groups }, k) => [k, groups.join(" to ")])}
            onChoose={(next) => change({ pair: next, graph: -1 })}
          />
        )}
        <span class="gap" />
        <button
          aria-label="Zoom out"
          onClick={() => onCamera({ ...camera, k: Math.max(LEAST_ZOOM, camera.k / ZOOM_STEP) })}
        >
          −
        </button>
        <button
          aria-label="Zoom in"
          onClick={() => onCamera({ ...camera, k: Math.min(MOST_ZOOM, camera.k * ZOOM_STEP) })}
        >
          +
        </button>
        <button aria-label="Reset view" onClick={() => onCamera(WHOLE)}>
          Reset
        </button>
        <button
          aria-pressed={lassoing}
          title="Or hold Shift and drag"
          onClick={() => setLassoing(!lassoing)}
        >
          Lasso
        </button>
        <button aria-pressed={hasTable} onClick={() => change({ table: !hasTable })}>
          Table
        </button>
      </div>
      {tab === "dimensions" && <AxisControls />}
      <div class="plots">
        {data.subject === "groups" && <GraphMap />}
        {pictures.map((picture, k) => (
          <Plot
            key={k}
            {...{ picture, camera, theme, hovered, lassoing, onCamera }}
            onHover={hover}
            onPick={(picked) => change({ picked })}
            onSelect={(marks) =>
              marks.includes(1) && change({ selection: marks, query: "", picked: undefined })
            }
          />
        ))}
      </div>
      <Key pictures={pictures} share={share} />
      {data.subject === "series" && <Timeline />}
      {hasTable && <Table />}
    </main>
  );
}
