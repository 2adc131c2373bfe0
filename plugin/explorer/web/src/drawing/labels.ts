// Writes names on a plot, each where it covers no earlier one.
import { hcl } from "d3-color";
import type { Caption } from "../analysis/places";
import { shortened } from "../data/format";
import type { Frame, Pixel } from "./frame";
import { type Pen, polyline, stroke } from "./pen";
import { type Theme, fontOf } from "./theme";

/** Left, top, width and height. */
type Box = [number, number, number, number];

/** The height of a line of text, in pixels. */
const LINE = 14;
/** The pixels kept free beside a name, so that two are not read as one. */
const SPACE = 5;

/** Where a level's name is tried, in pixels from its place. Above comes first, so as to hide less. */
const OFFSETS = [12, 22, 34, 48, 64, 84].flatMap((distance) =>
  [0, 4, 2, 6, 1, 7, 3, 5].map((eighths): Pixel => [
    1.5 * distance * Math.sin((eighths * Math.PI) / 4),
    -distance * Math.cos((eighths * Math.PI) / 4),
  ]),
);

const overlap = (a: Box, b: Box) =>
  a[0] < b[0] + b[2] && b[0] < a[0] + a[2] && a[1] < b[1] + b[3] && b[1] < a[1] + a[3];

export class Labeller {
  private readonly taken: Box[] = [];
  private readonly discs: Box[] = [];
  readonly written: string[] = [];

  constructor(
    private readonly pen: Pen,
    private readonly frame: Frame,
    private readonly theme: Theme,
  ) {}

  /** Keeps names off a disc. A level's name covers it only if there is no other room. */
  avoid([left, top]: Pixel, radius: number) {
    this.discs.push([left - radius, top - radius, 2 * radius, 2 * radius]);
  }

  /** Takes the first free box among those with these corners. */
  private claim(
    corners: Pixel[],
    width: number,
    height: number,
    overDiscs = false,
  ): Pixel | undefined {
    const obstacles = overDiscs ? [this.taken] : [this.taken, this.discs];
    const free = corners.find(
      ([left, top]) =>
        this.frame.holds([left, top]) &&
        this.frame.holds([left + width, top + height]) &&
        !obstacles.some((boxes) => boxes.some((box) => overlap(box, [left, top, width, height]))),
    );
    if (free) this.taken.push([free[0] - SPACE, free[1], width + 2 * SPACE, height]);
    return free;
  }

  private widthOf(text: string, font: string): number {
    return Object.assign(this.pen, { font }).measureText(text).width;
  }

  private write(text: string, [left, top]: Pixel, font: string, colour: string, halo = true) {
    const pen = Object.assign(this.pen, {
      font,
      fillStyle: colour,
      strokeStyle: this.theme.plot,
      lineWidth: 3.5,
      lineJoin: "round",
      textAlign: "left",
      textBaseline: "middle",
    });
    if (halo) pen.strokeText(text, left, top + LINE / 2);
    pen.fillText(text, left, top + LINE / 2);
  }

  /** A name to the right of a disc, or else on another side. */
  name(name: string, [left, top]: Pixel, radius: number, strong = false) {
    const [text, font] = strong
      ? [shortened(name, 50), fontOf(12.5, 600)]
      : [shortened(name, 24), fontOf(11)];
    const [width, gap] = [this.widthOf(text, font), radius + 2];
    const corner = this.claim(
      [
        [left + gap, top - LINE / 2],
        [left - gap - width, top - LINE / 2],
        [left - width / 2, top - gap - LINE + 2],
        [left - width / 2, top + gap - 1],
      ],
      width,
      LINE - 2,
    );
    if (!corner) return;
    this.write(text, corner, font, this.theme.text);
    this.written.push(name);
  }

  /** A level's name: a large one in a frame of its colour, and a small one written in that colour.
   * A name that must stand off has a line to its place. */
  caption({ level, place }: Caption, large: boolean) {
    const { pen, theme } = this;
    const centre = this.frame.pixel(place);
    if (!this.frame.holds(centre)) return;
    const [font, small, pad] = [fontOf(large ? 12 : 10, 600), fontOf(10), large ? 5 : 1];
    const name = shortened(level.name, large ? 22 : 16);
    const detail = large ? shortened(level.detail, 22) : "";
    const width = 2 * pad + Math.max(this.widthOf(name, font), this.widthOf(detail, small));
    const height = large ? LINE + (detail ? 14 : 3) : LINE - 1;
    const corners = OFFSETS.map(([across, down]): Pixel => [
      centre[0] - width / 2 + across,
      centre[1] - height / 2 + down,
    ]);
    const corner =
      this.claim(corners, width + 2, height + 2) ??
      this.claim(corners, width + 2, height + 2, true);
    if (!corner) return;
    const [left, top] = corner;
    const closest: Pixel = [
      Math.max(left, Math.min(left + width, centre[0])),
      Math.max(top, Math.min(top + height, centre[1])),
    ];
    const line = { colour: level.colour, width: 1.3 };
    if (Math.hypot(closest[0] - centre[0], closest[1] - centre[1]) > 8)
      stroke(pen, line, () => polyline(pen, [closest, centre]));
    if (large) {
      pen.beginPath();
      pen.roundRect(left, top, width, height, 5);
      Object.assign(pen, { fillStyle: theme.plot, globalAlpha: 0.8 }).fill();
      pen.globalAlpha = 1;
      stroke(pen, line, () => pen.roundRect(left, top, width, height, 5));
    }
    // Pale colours cannot be read as text, so it takes their hue at the lightness of soft text.
    const ink = Object.assign(hcl(level.colour), { l: hcl(theme.soft).l }).formatHex();
    this.write(name, [left + pad, top + (large ? 2 : 0)], font, large ? theme.text : ink, !large);
    this.write(detail, [left + pad, top + LINE], small, theme.soft, false);
    this.written.push(level.name);
  }
}
