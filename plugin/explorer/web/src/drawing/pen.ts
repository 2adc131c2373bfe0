// The shapes that plots are made of.
import type { Pixel } from "./frame";

export type Pen = CanvasRenderingContext2D;

export function circle(pen: Pen, [left, top]: Pixel, radius: number) {
  pen.moveTo(left + radius, top);
  pen.arc(left, top, radius, 0, 2 * Math.PI);
}

export function polyline(pen: Pen, pixels: Pixel[]) {
  pixels.forEach((pixel, k) => (k === 0 ? pen.moveTo(...pixel) : pen.lineTo(...pixel)));
}

/** The point at a distance before `to`, on the way from `from`; or on a way turned by an angle. */
export function shortOf(from: Pixel, to: Pixel, distance: number, turn = 0): Pixel {
  const angle = Math.atan2(to[1] - from[1], to[0] - from[0]) + turn;
  return [to[0] - distance * Math.cos(angle), to[1] - distance * Math.sin(angle)];
}

/** The outline of an arrow's head, whose tip stops `gap` short of `to`. */
export function arrowHead(pen: Pen, from: Pixel, to: Pixel, size: number, gap = 0) {
  const tip = shortOf(from, to, gap);
  const behind = shortOf(from, to, gap + 1);
  polyline(pen, [shortOf(behind, tip, size, 0.42), tip, shortOf(behind, tip, size, -0.42)]);
  pen.closePath();
}

export interface Stroke {
  colour: string;
  width: number;
  opacity?: number;
  dashed?: boolean;
  /** Whether closed shapes are solid. */
  filled?: boolean;
  /** The colour of a border, which sets the line off from what lies below it. */
  halo?: string;
}

export function stroke(
  pen: Pen,
  { colour, width, opacity = 1, dashed, filled, halo }: Stroke,
  trace: () => void,
) {
  pen.save();
  Object.assign(pen, { globalAlpha: opacity, lineJoin: "round" });
  pen.setLineDash(dashed ? [5, 3] : []);
  pen.beginPath();
  trace();
  if (halo) Object.assign(pen, { strokeStyle: halo, lineWidth: width + 2.5 }).stroke();
  Object.assign(pen, { strokeStyle: colour, lineWidth: width }).stroke();
  if (filled) Object.assign(pen, { fillStyle: colour }).fill();
  pen.restore();
}

function paint(pen: Pen, trace: () => void, fill: string, outline?: string) {
  pen.beginPath();
  trace();
  Object.assign(pen, { fillStyle: fill }).fill();
  if (outline) Object.assign(pen, { strokeStyle: outline, lineWidth: 0.8 }).stroke();
}

export function disc(pen: Pen, pixel: Pixel, radius: number, fill: string, outline?: string) {
  paint(pen, () => circle(pen, pixel, radius), fill, outline);
}

/** It has about the area of the disc. */
export function square(
  pen: Pen,
  [left, top]: Pixel,
  radius: number,
  fill: string,
  outline?: string,
) {
  const half = 0.9 * radius;
  paint(pen, () => pen.rect(left - half, top - half, 2 * half, 2 * half), fill, outline);
}
