// Draws one plot. Few vertices in view are discs with edges and names, and many are pixels.
import { extent, sum } from "d3-array";
import type { Colouring } from "../analysis/colouring";
import { MOST_NAMED } from "../analysis/grouping";
import type { Caption, Extent, Place } from "../analysis/places";
import { verticesOf } from "../analysis/relations";
import { type Tie, fateOf, sizeOf } from "../analysis/ties";
import type { Points } from "../data/dataset";
import { isNumeric } from "../data/format";
import type { Frame, Mapping, Pixel } from "./frame";
import { type Apart, drawApart, drawAxes, drawTitle } from "./guides";
import { Labeller } from "./labels";
import { type Pen, arrowHead, circle, disc, polyline, square, stroke } from "./pen";
import { type Cloud, Raster } from "./raster";
import type { Theme } from "./theme";

/** A vertex that changed, and where it went if that is known. */
export interface Mover {
  vertex: number;
  move?: [Place, Place];
}

export interface Picture {
  title: string;
  /** A map has none. */
  axes?: string[];
  points: Points;
  extent: Extent;
  apart?: Apart;
  colouring: Colouring;
  /** The vertices that keep their colour; by default all. */
  lit?: Uint8Array;
  /** Those of them that the reader chose, if they are few enough to need an outline. */
  outlined: number[];
  importance: ArrayLike<number>;
  nameOf(vertex: number): string;
  captions: Caption[];
  directed: boolean;
  /** The vertices of a two-mode graph that are drawn as squares. */
  onRight?: ArrayLike<number>;
  /** The ties to draw among the marked vertices, and a note if they are not all. */
  tiesAmong(marks: Uint8Array): [Tie[], string];
  picked?: number;
  ties: Tie[];
  movers: Mover[];
  /** The picked vertex's places in a series, in order. */
  path: { place: Place; title: string }[];
}

/** What was drawn. A canvas cannot be read, so the plot says it in its attributes. */
export interface Drawn {
  visible: number;
  edges: number;
  arrows: number;
  apart: number;
  path: Pixel[];
  names: string[];
}

export const MOST_DISCS = 3000;

class Painter {
  readonly drawn: Drawn = { visible: 0, edges: 0, arrows: 0, apart: 0, path: [], names: [] };
  note = "Zoom in for the edges.";
  private radiusOf: (vertex: number) => number = () => 3;
  /** The lit vertices that are drawn as discs, the most important first. */
  private discs: number[] = [];

  constructor(
    private readonly pen: Pen,
    private readonly frame: Frame,
    private readonly picture: Picture,
    private readonly theme: Theme,
  ) {}

  private at = (vertex: number): Pixel =>
    this.frame.pixel([this.picture.points.x[vertex], this.picture.points.y[vertex]]);

  private colourOf = (vertex: number) =>
    this.picture.colouring.colours[this.picture.colouring.index[vertex]];

  private drawVertex(vertex: number, fill: string, outline?: string) {
    (this.picture.onRight?.[vertex] ? square : disc)(
      this.pen,
      this.at(vertex),
      this.radiusOf(vertex),
      fill,
      outline,
    );
  }

  /** A line's width shows its weight. Between two sides it shows the change, and so does its colour.
   * The more line there is, the paler it is drawn. */
  private drawTies(ties: Tie[]) {
    const { pen, theme, frame } = this;
    const [lightest = 0, heaviest = 0] = extent(ties, (tie) => sizeOf(tie) || undefined);
    const widthOf = (tie: Tie) =>
      lightest === heaviest ? 1 : 0.5 + 2.8 * Math.sqrt(sizeOf(tie) / heaviest);
    const ends = ties.map((tie) => [this.at(tie.from), this.at(tie.to)]);
    const side = Math.min(frame.box.width, frame.box.height);
    const ink = sum(
      ends,
      ([a, b], k) => widthOf(ties[k]) * Math.min(side, Math.hypot(a[0] - b[0], a[1] - b[1])),
    );
    const opacity = Math.max(0.04, Math.min(0.45, (0.06 * side * side) / ink));
    // The heaviest come last, on top.
    for (let k = ties.length - 1; k >= 0; k--) {
      const [tie, [from, to]] = [ties[k], ends[k]];
      const [before, after = before] = tie.weights;
      const changed = fateOf(tie) !== "kept";
      const style = {
        colour: !changed ? theme.soft : after > before ? theme.gained : theme.lost,
        width: widthOf(tie),
        opacity: (changed ? 1.7 : 1) * opacity,
      };
      stroke(pen, { ...style, dashed: changed ? after < before : before < 0 }, () =>
        polyline(pen, [from, to]),
      );
      if (this.picture.directed)
        stroke(pen, style, () =>
          arrowHead(pen, from, to, 5 + style.width, this.radiusOf(tie.to) + 1),
        );
    }
    this.drawn.edges += ties.length;
  }

  drawDiscs() {
    const { frame, theme } = this;
    const { points, lit, importance, picked } = this.picture;
    const marks = frame.inside(points);
    const inView = [...verticesOf(marks)].sort((a, b) => importance[b] - importance[a]);
    const room = Math.sqrt((frame.box.width * frame.box.height) / inView.length);
    const [least, greatest] = [Math.max(1.5, Math.min(4, 0.12 * room)), importance[inView[0]] || 1];
    this.radiusOf = (vertex) =>
      least * (1 + 1.6 * Math.sqrt(Math.min(1, importance[vertex] / greatest)));
    this.discs = inView.filter((vertex) => lit?.[vertex] !== 0);
    for (const vertex of inView) {
      if (lit?.[vertex] !== 0) continue;
      this.drawVertex(vertex, theme.faded);
      marks[vertex] = 0;
    }
    const [ties, note] = picked === undefined ? this.picture.tiesAmong(marks) : [[], ""];
    this.drawTies(ties);
    this.note = note;
    this.drawTies(this.picture.ties);
    for (const vertex of this.discs.toReversed())
      this.drawVertex(vertex, this.colourOf(vertex), theme.plot);
  }

  /** A few chosen pixels would be lost among the many. */
  drawOverPixels() {
    const { outlined, importance } = this.picture;
    this.drawTies(this.picture.ties);
    this.radiusOf = () => (outlined.length > MOST_NAMED ? 2.4 : 3.6);
    this.discs = outlined.filter((vertex) => this.frame.holds(this.at(vertex)));
    this.discs.sort((a, b) => importance[b] - importance[a]);
    for (const vertex of this.discs)
      this.drawVertex(vertex, this.colourOf(vertex), this.theme.plot);
  }

  drawMoves() {
    const { pen, theme, frame } = this;
    const { movers, path, picked } = this.picture;
    const line = { colour: theme.text, width: 1.4, halo: theme.plot };
    for (const { vertex, move } of movers) {
      const [from, to] = move?.map(frame.pixel) ?? [];
      stroke(pen, line, () => circle(pen, this.at(vertex), this.radiusOf(vertex) + 1.5));
      // A shorter arrow would be all head.
      if (!move || Math.hypot(to[0] - from[0], to[1] - from[1]) < 8) continue;
      stroke(pen, line, () => {
        polyline(pen, [from, to]);
        arrowHead(pen, from, to, 8);
      });
      this.drawn.arrows++;
    }
    const stops = (this.drawn.path = path.map(({ place }) => frame.pixel(place)));
    stroke(pen, { ...line, colour: theme.mark, width: 1.8 }, () => {
      polyline(pen, stops);
      if (stops.length > 1) arrowHead(pen, stops[stops.length - 2], stops[stops.length - 1], 10);
    });
    for (const stop of stops) disc(pen, stop, 2.4, theme.mark);
    if (picked !== undefined)
      stroke(pen, { ...line, width: 2.2 }, () =>
        circle(pen, this.at(picked), this.radiusOf(picked) + 3),
      );
  }

  drawNames() {
    const { captions, movers, picked, path, nameOf, lit } = this.picture;
    const labeller = new Labeller(this.pen, this.frame, this.theme);
    const few = this.discs.length <= MOST_NAMED;
    const named = new Set<number>();
    const name = (vertex: number, strong = false) => {
      if (named.has(vertex)) return;
      named.add(vertex);
      labeller.name(
        nameOf(vertex),
        this.at(vertex),
        this.radiusOf(vertex) + (strong ? 4 : 0),
        strong,
      );
    };
    if (picked !== undefined) {
      name(picked, true);
      labeller.avoid(this.at(picked), this.radiusOf(picked) + 3);
    }
    for (const stop of path.length > 1 ? [path[0], path[path.length - 1]] : [])
      labeller.name(stop.title, this.frame.pixel(stop.place), 3);
    for (const { vertex } of movers.slice(0, 8)) name(vertex, true);
    for (const { vertex, move } of movers)
      for (const pixel of [this.at(vertex), ...(move ?? []).map(this.frame.pixel)])
        labeller.avoid(pixel, 5);
    for (const vertex of few ? this.discs : [])
      labeller.avoid(this.at(vertex), this.radiusOf(vertex));
    // A larger plot has room for more names, and for more of them in frames. Zooming in adds room.
    const area = this.frame.box.width * this.frame.box.height;
    const [large, all] = [Math.min(14, area / 36000), (area * this.frame.transform.k) / 8000];
    captions.slice(0, all).forEach((caption, k) => labeller.caption(caption, k < large));
    const wordy = (vertex: number) => !isNumeric(nameOf(vertex));
    const most = lit || this.frame.transform.k > 1.5 ? 40 : 12;
    for (const vertex of few ? this.discs : this.discs.filter(wordy).slice(0, most)) name(vertex);
    this.drawn.names = labeller.written;
  }
}

/** Keeps a plot's drawing, so that the pointer's marks can be drawn over it cheaply. */
export class Scene {
  private readonly kept = document.createElement("canvas");
  private raster?: Raster;

  paint(frame: Frame, picture: Picture, cloud: Cloud, theme: Theme): Drawn {
    const ratio = devicePixelRatio;
    const { box } = frame;
    const [width, height] = [box.width, box.height].map((size) => Math.round(size * ratio));
    if (this.raster?.width !== width || this.raster.height !== height)
      this.raster = new Raster(width, height, ratio);
    const pen = penOf(this.kept, frame);
    Object.assign(pen, { fillStyle: theme.plot }).fillRect(
      0,
      0,
      frame.size[0] + 1,
      frame.size[1] + 1,
    );
    const [scaleX, shiftX, scaleY, shiftY] = frame.mapping;
    const mapping = [scaleX, shiftX - box.left, scaleY, shiftY - box.top].map(
      (value) => value * ratio,
    ) as Mapping;
    const painter = new Painter(pen, frame, picture, theme);
    const visible = (painter.drawn.visible = this.raster.bin(cloud, mapping));
    pen.save();
    pen.beginPath();
    pen.rect(box.left, box.top, box.width, box.height);
    pen.clip();
    if (visible > MOST_DISCS) {
      this.raster.draw(cloud, mapping, visible, picture.colouring.colours, theme);
      pen.putImageData(this.raster.image, box.left * ratio, box.top * ratio);
      painter.drawOverPixels();
    } else painter.drawDiscs();
    if (picture.apart) drawApart(pen, frame, picture.apart, theme);
    painter.drawn.apart = picture.apart?.count ?? 0;
    painter.drawMoves();
    painter.drawNames();
    pen.restore();
    if (picture.axes) drawAxes(pen, frame, picture.axes, theme);
    drawTitle(pen, frame, picture.title, picture.picked === undefined ? painter.note : "", theme);
    return painter.drawn;
  }

  /** Shows the drawing, with the vertex under the pointer and the lasso on top. */
  show(
    canvas: HTMLCanvasElement,
    frame: Frame,
    picture: Picture,
    theme: Theme,
    lasso: Pixel[],
    hovered?: number,
  ) {
    const pen = penOf(canvas, frame);
    const line = { colour: theme.text, width: 1.5, halo: theme.plot };
    pen.drawImage(
      this.kept,
      0,
      0,
      this.kept.width / devicePixelRatio,
      this.kept.height / devicePixelRatio,
    );
    stroke(pen, line, () => polyline(pen, [...lasso, ...lasso.slice(0, 1)]));
    if (hovered === undefined || hovered === picture.picked) return;
    const pixel = frame.pixel([picture.points.x[hovered], picture.points.y[hovered]]);
    stroke(pen, line, () => circle(pen, pixel, 8));
    new Labeller(pen, frame, theme).name(picture.nameOf(hovered), pixel, 10, true);
  }
}

/** Gives a canvas the frame's size, and a pen that measures in the page's pixels. */
function penOf(canvas: HTMLCanvasElement, { size }: Frame): Pen {
  const [width, height] = size.map((side) => Math.max(1, Math.round(side * devicePixelRatio)));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const pen = canvas.getContext("2d", { alpha: false }) as Pen;
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  return pen;
}
