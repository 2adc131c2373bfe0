// What a plot has beside its vertices: axes, a title, and a frame around those that stand apart.
import type { Extent } from "../analysis/places";
import { countOf } from "../data/format";
import type { Frame } from "./frame";
import { type Pen, stroke } from "./pen";
import { type Theme, fontOf } from "./theme";

export function drawAxes(pen: Pen, { box, x, y }: Frame, names: string[], theme: Theme) {
  const bottom = box.top + box.height;
  Object.assign(pen, {
    font: fontOf(12),
    fillStyle: theme.text,
    strokeStyle: theme.line,
    lineWidth: 1,
    textAlign: "center",
    textBaseline: "middle",
  });
  pen.strokeRect(box.left - 0.5, box.top - 0.5, box.width + 1, box.height + 1);
  const across = Math.max(2, box.width / 110);
  for (const tick of x.ticks(across)) {
    pen.fillRect(x(tick), bottom, 1, 4);
    pen.fillText(x.tickFormat(across)(tick), x(tick), bottom + 13);
  }
  pen.fillText(names[0], box.left + box.width / 2, bottom + 30, box.width);
  pen.save();
  pen.rotate(-Math.PI / 2);
  pen.fillText(names[1], -(box.top + box.height / 2), 9, box.height);
  pen.restore();
  pen.textAlign = "right";
  for (const tick of y.ticks(6)) {
    pen.fillRect(box.left - 4, y(tick), 4, 1);
    pen.fillText(y.tickFormat(6)(tick), box.left - 7, y(tick));
  }
}

export function drawTitle(pen: Pen, { box }: Frame, title: string, note: string, theme: Theme) {
  Object.assign(pen, {
    font: fontOf(12, 600),
    fillStyle: theme.text,
    textAlign: "left",
    textBaseline: "middle",
  });
  pen.fillText(title, box.left + 6, box.top + 11, box.width - 12);
  Object.assign(pen, { font: fontOf(10.5), fillStyle: theme.soft });
  pen.fillText(note, box.left + 6, box.top + (title ? 26 : 9), box.width - 12);
}

export interface Apart {
  bounds: Extent;
  count: number;
  reason: string;
}

export function drawApart(
  pen: Pen,
  { x, y }: Frame,
  { bounds, count, reason }: Apart,
  theme: Theme,
) {
  const GAP = 8;
  const [left, right, bottom, top] = [
    x(bounds[0]) - GAP,
    x(bounds[1]) + GAP,
    y(bounds[2]) + GAP,
    y(bounds[3]) - GAP,
  ];
  stroke(pen, { colour: theme.soft, width: 0.7, dashed: true }, () =>
    pen.roundRect(left, top, right - left, bottom - top, 5),
  );
  Object.assign(pen, {
    font: fontOf(11),
    fillStyle: theme.soft,
    textAlign: "left",
    textBaseline: "middle",
  });
  pen.fillText(`${countOf(count, "vertex", "vertices")} ${reason}`, left + 2, top - 9);
}
