// One plot on a canvas: its axes, its points, and the marks on top of them.
import { polygonContains } from "d3-polygon";
import { scaleLinear } from "d3-scale";
import type { ZoomTransform } from "d3-zoom";
import type { Points } from "./projection";
import { type Cloud, type Mapping, Raster } from "./raster";

export type Pixel = [number, number];
export type Extent = [number, number, number, number];

export interface Theme {
  background: string;
  text: string;
  faint: string;
  accent: string;
}

export interface Marks {
  /** Vertices to ring, of which the first few get their names. */
  changed: number[];
  picked: number | null;
  neighbours: number[];
  hovered: number | null;
  selection: number[];
  lasso: Pixel[];
}

const MARGIN = { left: 54, right: 10, top: 10, bottom: 40 };
export const FONT = "12px system-ui, sans-serif";

export function readTheme(): Theme {
  const style = getComputedStyle(document.documentElement);
  const [background, text, faint, accent] = ["plot", "text", "line", "mark"].map((name) =>
    style.getPropertyValue(`--${name}`).trim(),
  );
  return { background, text, faint, accent };
}

/** The box around all points of all plots, with a margin: nothing starts out of sight. */
export function extentOf(layers: Points[]): Extent {
  return (["x", "y"] as const).flatMap((axis) => {
    let [least, most] = [Infinity, -Infinity];
    for (const values of layers.map((layer) => layer[axis]))
      for (let k = 0; k < values.length; k++) {
        if (values[k] < least) least = values[k];
        if (values[k] > most) most = values[k];
      }
    const margin = 0.05 * Math.max(most - least, 1e-3 * Math.abs(most)) || 1;
    return [least - margin, most + margin];
  }) as Extent;
}

export class Scene {
  private raster?: Raster;
  private drawn: unknown[] = [];
  private x = scaleLinear();
  private y = scaleLinear();
  private points: Points = { x: new Float32Array(), y: new Float32Array() };
  private readonly context: CanvasRenderingContext2D;
  visible = 0;

  constructor(private readonly canvas: HTMLCanvasElement) {
    this.context = canvas.getContext("2d", { alpha: false }) as CanvasRenderingContext2D;
  }

  private get box() {
    const { clientWidth, clientHeight } = this.canvas;
    return {
      width: Math.max(8, clientWidth - MARGIN.left - MARGIN.right),
      height: Math.max(8, clientHeight - MARGIN.top - MARGIN.bottom),
    };
  }

  look(points: Points, extent: Extent, transform: ZoomTransform) {
    const { width, height } = this.box;
    this.points = points;
    this.x = transform.rescaleX(
      scaleLinear(extent.slice(0, 2), [MARGIN.left, MARGIN.left + width]),
    );
    this.y = transform.rescaleY(scaleLinear(extent.slice(2), [MARGIN.top + height, MARGIN.top]));
  }

  at = (vertex: number): Pixel => [this.x(this.points.x[vertex]), this.y(this.points.y[vertex])];

  private mapping(): Mapping {
    return [this.x(1) - this.x(0), this.x(0), this.y(1) - this.y(0), this.y(0)];
  }

  /** The vertex nearest to a pixel, if any lies within `reach`. */
  nearest([left, top]: Pixel, reach: number): number | null {
    const [scaleX, shiftX, scaleY, shiftY] = this.mapping();
    const { x, y } = this.points;
    let [best, least] = [-1, reach * reach];
    for (let k = 0; k < x.length; k++) {
      const across = x[k] * scaleX + shiftX - left;
      const down = y[k] * scaleY + shiftY - top;
      if (across * across + down * down >= least) continue;
      best = k;
      least = across * across + down * down;
    }
    return best < 0 ? null : best;
  }

  /** The vertices inside an outline; by default, all that are in view. */
  inside(outline?: Pixel[]): number[] {
    const [[left, right], [bottom, top]] = [this.x.range(), this.y.range()];
    const corners: Pixel[] = outline ?? [
      [left, top],
      [right, top],
      [right, bottom],
      [left, bottom],
    ];
    const polygon = corners.map(([across, down]): Pixel => [
      this.x.invert(across),
      this.y.invert(down),
    ]);
    const { x, y } = this.points;
    const found: number[] = [];
    for (let k = 0; k < x.length; k++) if (polygonContains(polygon, [x[k], y[k]])) found.push(k);
    return found;
  }

  /** The points are drawn anew only when they, the view or the size have changed. */
  drawPoints(cloud: Cloud, colours: string[], theme: Theme) {
    const ratio = devicePixelRatio;
    const [width, height] = [this.box.width, this.box.height].map((size) =>
      Math.round(size * ratio),
    );
    if (this.raster?.width !== width || this.raster.height !== height) {
      this.raster = new Raster(width, height, ratio);
      this.canvas.width = Math.round(this.canvas.clientWidth * ratio);
      this.canvas.height = Math.round(this.canvas.clientHeight * ratio);
    }
    const [scaleX, shiftX, scaleY, shiftY] = this.mapping();
    const mapping = [scaleX, shiftX - MARGIN.left, scaleY, shiftY - MARGIN.top].map(
      (value) => value * ratio,
    ) as Mapping;
    const wanted = [this.raster, cloud, theme, ...mapping];
    if (wanted.some((part, k) => part !== this.drawn[k]))
      this.visible = this.raster.draw(cloud, mapping, colours, theme.background);
    this.drawn = wanted;
    this.context.setTransform(ratio, 0, 0, ratio, 0, 0);
    this.context.fillStyle = theme.background;
    this.context.fillRect(0, 0, this.canvas.clientWidth + 1, this.canvas.clientHeight + 1);
    this.context.putImageData(this.raster.image, MARGIN.left * ratio, MARGIN.top * ratio);
  }

  drawAxes(title: string, names: string[], theme: Theme) {
    const { context: pen, box } = this;
    const bottom = MARGIN.top + box.height;
    Object.assign(pen, {
      font: FONT,
      fillStyle: theme.text,
      strokeStyle: theme.faint,
      lineWidth: 1,
      textAlign: "center",
      textBaseline: "middle",
    });
    pen.strokeRect(MARGIN.left - 0.5, MARGIN.top - 0.5, box.width + 1, box.height + 1);
    const across = Math.max(2, box.width / 110);
    for (const tick of this.x.ticks(across)) {
      pen.fillRect(this.x(tick), bottom, 1, 4);
      pen.fillText(this.x.tickFormat(across)(tick), this.x(tick), bottom + 13);
    }
    pen.fillText(names[0], MARGIN.left + box.width / 2, bottom + 30);
    pen.save();
    pen.rotate(-Math.PI / 2);
    pen.fillText(names[1], -(MARGIN.top + box.height / 2), 9);
    pen.restore();
    pen.textAlign = "right";
    for (const tick of this.y.ticks(6)) {
      pen.fillRect(MARGIN.left - 4, this.y(tick), 4, 1);
      pen.fillText(this.y.tickFormat(6)(tick), MARGIN.left - 7, this.y(tick));
    }
    Object.assign(pen, { font: `600 ${FONT}`, textAlign: "left" });
    pen.fillText(title, MARGIN.left + 8, MARGIN.top + 14);
  }

  private rings(vertices: number[], radius: number, colour: string, width: number) {
    const pen = Object.assign(this.context, { strokeStyle: colour, lineWidth: width });
    pen.beginPath();
    for (const [left, top] of vertices.map(this.at)) {
      pen.moveTo(left + radius, top);
      pen.arc(left, top, radius, 0, 2 * Math.PI);
    }
    pen.stroke();
  }

  private lines(paths: Pixel[][], colour: string, opacity: number) {
    const pen = Object.assign(this.context, {
      strokeStyle: colour,
      lineWidth: 1,
      globalAlpha: opacity,
    });
    pen.beginPath();
    for (const path of paths)
      path.forEach((pixel, k) => (k === 0 ? pen.moveTo(...pixel) : pen.lineTo(...pixel)));
    pen.stroke();
    pen.globalAlpha = 1;
  }

  /** Names vertices in turn, but for those whose names would fall on an earlier one. */
  private label(vertices: number[], names: string[], theme: Theme) {
    const pen = Object.assign(this.context, {
      font: FONT,
      fillStyle: theme.text,
      strokeStyle: theme.background,
      lineWidth: 3,
      lineJoin: "round",
    });
    const taken: Pixel[] = [];
    for (const vertex of vertices) {
      const [left, top] = this.at(vertex);
      if (taken.some(([x, y]) => Math.abs(x - left) < 60 && Math.abs(y - top) < 14)) continue;
      taken.push([left, top]);
      const side = left > MARGIN.left + 0.75 * this.box.width ? -1 : 1;
      pen.textAlign = side > 0 ? "left" : "right";
      pen.strokeText(names[vertex].slice(0, 50), left + 10 * side, top);
      pen.fillText(names[vertex].slice(0, 50), left + 10 * side, top);
    }
  }

  drawMarks(marks: Marks, names: string[], theme: Theme) {
    const { picked, neighbours, selection, changed, lasso } = marks;
    const pointed = [marks.hovered, picked].filter((vertex) => vertex !== null);
    this.context.save();
    this.context.beginPath();
    this.context.rect(MARGIN.left, MARGIN.top, this.box.width, this.box.height);
    this.context.clip();
    if (picked !== null)
      this.lines(
        neighbours.map((other) => [this.at(picked), this.at(other)]),
        theme.text,
        Math.min(0.4, 20 / neighbours.length),
      );
    this.rings(selection, 4, theme.text, 0.7);
    this.rings(changed, 5, theme.accent, 1.3);
    this.rings(pointed, 7, theme.text, 2);
    this.label([...pointed, ...changed.slice(0, 8)], names, theme);
    this.lines([[...lasso, ...lasso.slice(0, 1)]], theme.text, 1);
    this.context.restore();
  }
}
