// A plot that answers to the mouse, to touch and to the keyboard. Plots with one camera move together.
import { polygonArea, polygonHull } from "d3-polygon";
import { pointer, select } from "d3-selection";
import { zoom } from "d3-zoom";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { useSize } from "../panels/hooks";
import { type Camera, Frame, LEAST_ZOOM, MOST_ZOOM, type Pixel, WHOLE, ZOOM_STEP } from "./frame";
import { makeCloud } from "./raster";
import type { Picture } from "./picture";
import { Scene } from "./scene";
import type { Theme } from "./theme";

interface Props {
  picture: Picture;
  camera: Camera;
  theme: Theme;
  hovered?: number;
  lassoing: boolean;
  onCamera(camera: Camera): void;
  onHover(vertex?: number): void;
  onPick(vertex?: number): void;
  onSelect(marks: Uint8Array): void;
}

/** How near to a vertex the pointer must be to pick it, in pixels. */
const REACH = 12;
/** A lasso around fewer square pixels was a slip of the hand. */
const LEAST_LASSO = 100;
const KEYS =
  "Arrows pan, + and - zoom, 0 resets, Enter picks the vertex at the centre, S selects all in view.";

export function Plot(props: Props) {
  const { picture, camera, theme } = props;
  const { points, lit } = picture;
  const canvas = useRef<HTMLCanvasElement>(null);
  const size = useSize(canvas);
  const scene = useMemo(() => new Scene(), []);
  const [lasso, setLasso] = useState<Pixel[]>([]);
  const frame = useMemo(
    () => new Frame(size, picture.extent, camera, picture.axes !== undefined),
    [size, picture.extent, camera],
  );
  const cloud = useMemo(
    () => makeCloud(points, picture.colouring.index, lit),
    [points, picture.colouring.index, lit],
  );
  const latest = useRef({ props, frame });
  latest.current = { props, frame };
  const behaviour = useMemo(
    () =>
      zoom<HTMLCanvasElement, unknown>()
        .scaleExtent([LEAST_ZOOM, MOST_ZOOM])
        .clickDistance(3)
        .filter(
          (event) =>
            event.type === "wheel" ||
            !(event.shiftKey || event.button || latest.current.props.lassoing),
        )
        .on("zoom", (event) =>
          latest.current.props.onCamera(latest.current.frame.cameraOf(event.transform)),
        ),
    [],
  );
  const element = () => canvas.current as HTMLCanvasElement;

  useLayoutEffect(() => void select(element()).call(behaviour), []);
  useLayoutEffect(() => {
    if (size[0] === 0) return;
    select(element()).property("__zoom", frame.transform);
    for (const [key, value] of Object.entries(scene.paint(frame, picture, cloud, theme)))
      element().dataset[key] = JSON.stringify(value);
  }, [frame, picture, theme]);
  useLayoutEffect(() => {
    if (size[0] > 0) scene.show(element(), frame, picture, theme, lasso, props.hovered);
  }, [frame, picture, theme, lasso, props.hovered]);

  /** A vertex in colour goes before a faded one. */
  const near = (pixel: Pixel, reach: number) =>
    frame.nearest(points, pixel, reach, lit) ?? (lit && frame.nearest(points, pixel, reach / 2));

  function onKeyDown(event: KeyboardEvent) {
    const step = 60 / camera.k;
    const pan = (x: number, y: number) => () =>
      behaviour.translateBy(select(element()), x * step, y * step);
    const scale = (factor: number) => () =>
      behaviour.scaleBy(select(element()), factor, frame.middle);
    const actions: Record<string, () => void> = {
      ArrowLeft: pan(1, 0),
      ArrowRight: pan(-1, 0),
      ArrowUp: pan(0, 1),
      ArrowDown: pan(0, -1),
      "+": scale(ZOOM_STEP),
      "=": scale(ZOOM_STEP),
      "-": scale(1 / ZOOM_STEP),
      "0": () => props.onCamera(WHOLE),
      Enter: () => props.onPick(frame.nearest(points, frame.middle, Infinity)),
      s: () => props.onSelect(frame.inside(points)),
    };
    const action = actions[event.key] ?? actions[event.key.toLowerCase()];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  }

  return (
    <canvas
      ref={canvas}
      tabIndex={0}
      role="application"
      class={props.lassoing ? "lassoing" : ""}
      aria-label={`${picture.title || (picture.axes ? "Embedding" : "Map")}: scatter plot. ${KEYS}`}
      onKeyDown={onKeyDown}
      onClick={(event) =>
        event.shiftKey || props.lassoing || props.onPick(near(pointer(event), REACH))
      }
      onPointerDown={(event) => {
        if (!event.shiftKey && !props.lassoing) return;
        event.currentTarget.setPointerCapture(event.pointerId);
        setLasso([pointer(event)]);
      }}
      onPointerMove={(event) => {
        const pixel = pointer(event);
        if (lasso.length > 0) setLasso((outline) => [...outline, pixel]);
        else if (!event.buttons) props.onHover(near(pixel, REACH));
      }}
      onPointerUp={() => {
        const hull = polygonHull(lasso);
        if (hull && Math.abs(polygonArea(hull)) >= LEAST_LASSO)
          props.onSelect(frame.inside(points, lasso));
        if (lasso.length > 0) setLasso([]);
      }}
      onPointerCancel={() => setLasso([])}
      onPointerLeave={() => props.onHover()}
    />
  );
}
