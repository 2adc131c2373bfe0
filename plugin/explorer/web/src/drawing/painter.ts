// Draws a picture's discs, edges, arrows and names.
import { extent, sum } from "d3-array";
import { MOST_NAMED } from "../analysis/grouping";
import { verticesOf } from "../analysis/relations";
import { type Tie, fateOf, sizeOf } from "../analysis/ties";
import { isNumeric } from "../data/format";
import { type Frame, type Pixel, ZOOM_STEP } from "./frame";
import { Labeller } from "./labels";
import {
  type Pen,
  type Stroke,
  arrowHead,
  circle,
  disc,
  polyline,
  shortOf,
  square,
  stroke,
} from "./pen";
import { MOST_FRAMED, type Picture } from "./picture";
import type { Theme } from "./theme";

/** What was drawn. A canvas cannot be read, so the plot says it in its attributes. */
export interface Drawn {
  visible: number;
  edges: number;
  arrows: number;
  apart: number;
  path: Pixel[];
  names: string[];
}

/** In pixels. A shorter arrow would be all head. */
const SHORTEST_ARROW = 8;
/** Up to so many arcs have their heads at full size, and names keep off them. */
const FEW_ARCS = 30;
/** The movers at the top of the ranking, whose names are written before any others. */
const NAMED_MOVERS = 8;
/** The share of a plot that edges may darken together, and the bounds on one edge's opacity. With
 * more ink the edges would hide the vertices, and a paler edge could not be seen. */
const [INK_SHARE, PALEST, DARKEST] = [0.06, 0.04, 0.45];
/** The square pixels of plot for each framed caption, and for each caption of any kind. */
const [ROOM_FOR_FRAMED, ROOM_FOR_CAPTION] = [36000, 8000];
/** Among many discs, how many are named: in the whole view, and once the reader looks closer. */
const [NAMES_FROM_AFAR, NAMES_UP_CLOSE] = [12, 40];

export class Painter {
  readonly drawn: Drawn = { visible: 0, edges: 0, arrows: 0, apart: 0, path: [], names: [] };
  note = "Zoom in for the edges.";
  private radiusOf: (vertex: number) => number = () => 3;
  /** The lit vertices that are drawn as discs, the most important first. */
  private discs: number[] = [];
  /** The middles of the arcs' heads, if they are few. */
  private readonly heads: Pixel[] = [];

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
    const opacity = Math.max(PALEST, Math.min(DARKEST, (INK_SHARE * side * side) / ink));
    // Heads stay dark enough to be seen. Where there are many, they shrink and fade somewhat.
    const boldness = Math.sqrt(Math.min(1, FEW_ARCS / ties.length));
    const head = { width: 0.5, filled: true, opacity: 0.65 + 0.35 * boldness };
    const headLength = 4 + 5 * boldness;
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
      if (!this.picture.directed) continue;
      // A head stops short of its vertex, and of the ring around a picked one.
      const gap = this.radiusOf(tie.to) + (tie.to === this.picture.picked ? 6 : 2);
      stroke(pen, { ...head, colour: style.colour }, () =>
        arrowHead(pen, from, to, headLength + style.width, gap),
      );
      if (ties.length <= FEW_ARCS) this.heads.push(shortOf(from, to, gap + headLength / 2));
    }
    this.drawn.edges += ties.length;
  }

  drawDiscs() {
    const { frame, theme } = this;
    const { points, lit, importance, picked } = this.picture;
    const marks = frame.inside(points);
    const inView = [...verticesOf(marks)].sort((a, b) => importance[b] - importance[a]);
    // Discs grow with the distance between them. The most important is 2.6 times as wide as the least.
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

  /** A line through the stops, with a solid head at the last. */
  private drawArrow(stops: Pixel[], line: Stroke) {
    const { pen } = this;
    const tip = stops[stops.length - 1];
    const before = stops.findLast(([left, top]) => left !== tip[0] || top !== tip[1]);
    if (!before) return;
    stroke(pen, line, () => polyline(pen, stops));
    stroke(pen, { ...line, width: 1, filled: true }, () =>
      arrowHead(pen, before, tip, 7 + 2 * line.width),
    );
  }

  drawMoves() {
    const { pen, theme, frame } = this;
    const { movers, path, picked } = this.picture;
    const line = { colour: theme.text, width: 1.4, halo: theme.plot };
    for (const { vertex, move } of movers) {
      const [from, to] = move?.map(frame.pixel) ?? [];
      stroke(pen, line, () => circle(pen, this.at(vertex), this.radiusOf(vertex) + 1.5));
      if (!move || Math.hypot(to[0] - from[0], to[1] - from[1]) < SHORTEST_ARROW) continue;
      this.drawArrow([from, to], line);
      this.drawn.arrows++;
    }
    const stops = (this.drawn.path = path.map(({ place }) => frame.pixel(place)));
    this.drawArrow(stops, { ...line, colour: theme.path, width: 2.2 });
    for (const stop of stops) disc(pen, stop, 2.4, theme.path);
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
    for (const head of this.heads) labeller.avoid(head, 2);
    for (const stop of path.length > 1 ? [path[0], path[path.length - 1]] : [])
      labeller.name(stop.title, this.frame.pixel(stop.place), 3);
    for (const { vertex } of movers.slice(0, NAMED_MOVERS)) name(vertex, true);
    for (const { vertex, move } of movers)
      for (const pixel of [this.at(vertex), ...(move ?? []).map(this.frame.pixel)])
        labeller.avoid(pixel, 5);
    for (const vertex of few ? this.discs : [])
      labeller.avoid(this.at(vertex), this.radiusOf(vertex));
    // A larger plot has room for more names, and for more of them in frames. Zooming in adds room.
    const area = this.frame.box.width * this.frame.box.height;
    const [large, all] = [
      Math.min(MOST_FRAMED, area / ROOM_FOR_FRAMED),
      (area * this.frame.transform.k) / ROOM_FOR_CAPTION,
    ];
    captions.slice(0, all).forEach((caption, k) => labeller.caption(caption, k < large));
    // A name that is only a number tells the reader nothing at a glance.
    const wordy = (vertex: number) => !isNumeric(nameOf(vertex));
    const most = lit || this.frame.transform.k > ZOOM_STEP ? NAMES_UP_CLOSE : NAMES_FROM_AFAR;
    for (const vertex of few ? this.discs : this.discs.filter(wordy).slice(0, most)) name(vertex);
    this.drawn.names = labeller.written;
  }
}
